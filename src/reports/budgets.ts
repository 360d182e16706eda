import type { Ledger } from '../ledger/open.ts';
import { toDollars } from '../pricing/price.ts';
import type { Settings } from '../settings/resolve.ts';
import { daysMeant, intervalOf } from './period.ts';
import { type Owner, readCost } from './slices.ts';

const BUDGETS = [
  { period: 'daily', setting: 'WORKLOG_BUDGET_DAILY', days: 'today' },
  { period: 'weekly', setting: 'WORKLOG_BUDGET_WEEKLY', days: 'this-week' },
  { period: 'monthly', setting: 'WORKLOG_BUDGET_MONTHLY', days: 'this-month' },
  { period: 'session', setting: 'WORKLOG_BUDGET_SESSION', days: undefined },
] as const;

export interface BudgetUse {
  period: (typeof BUDGETS)[number]['period'];
  setting: (typeof BUDGETS)[number]['setting'];
  /** The period's first day, or the session. */
  key: string;
  /** The project that it counts, when it is set in one. */
  project: string | null;
  limitUsd: number;
  spentUsd: number;
  share: number;
}

/** How much of each budget that is set has been spent. The session's needs a session. */
export function budgetUse(ledger: Ledger, settings: Settings, owner: Owner | undefined, session?: string): BudgetUse[] {
  return BUDGETS.flatMap(({ period, setting, days }) => {
    const limitUsd = settings[setting];
    const key = days ? daysMeant(days)[0] : session;
    if (limitUsd === undefined || key === undefined) return [];
    const own = days && settings.fromProject.has(setting) ? owner : undefined;
    const filter = {
      interval: intervalOf({ since: days, until: days }),
      repo: own?.repo,
      project: own?.repo ? undefined : own?.project,
      session: days ? undefined : session,
    };
    const spentUsd = toDollars(readCost(ledger, filter));
    return [{ period, setting, key, project: own?.project ?? null, limitUsd, spentUsd, share: spentUsd / limitUsd }];
  });
}
