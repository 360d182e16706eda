import { settingsIn } from '../git/project-settings.ts';
import { findWorkTree } from '../git/work-tree.ts';
import { getEntry } from '../ledger/entries/find.ts';
import { projectsAndBranches } from '../ledger/entries/list.ts';
import type { Ledger } from '../ledger/open.ts';
import { isTeamLedger } from '../ledger/sharing/team-ledger.ts';
import { withRequests } from '../live/approvals/with-requests.ts';
import { liveSessions } from '../live/sessions.ts';
import { knownLimits } from '../live/status-refresh.ts';
import { paceDays, paceMeter } from '../pace/pace.ts';
import { toDollars } from '../pricing/price.ts';
import { dailyCost } from '../reports/daily-cost.ts';
import { digestOf } from '../reports/digest/digest.ts';
import { countEntries, listEntries, locateEntries } from '../reports/entries.ts';
import { entryCards } from '../reports/entry-cards.ts';
import type { EntryOptions } from '../reports/entry-query.ts';
import type { GroupBy } from '../reports/group-names.ts';
import { buildReport, filterOf, groupUsage, type ReportRow } from '../reports/report.ts';
import { linkedSessions } from '../reports/show.ts';
import { readCost } from '../reports/slices.ts';
import { addDays, firstOfMonth, mondayOf } from '../system/time.ts';
import { waitingWork } from '../writer/waiting.ts';
import { whyReadOnly } from './actions.ts';
import { bought } from './outcomes.ts';

/** The page's filters, as they are in its URL. */
export type Query = Partial<
  Record<
    'q' | 'project' | 'branch' | 'since' | 'until' | 'day' | 'model' | 'pr' | 'ticket' | 'outcome' | 'limit' | 'id',
    string
  >
>;

export type ViewName = keyof typeof VIEWS;
export type ViewData<Name extends ViewName> = Awaited<ReturnType<(typeof VIEWS)[Name]>>;

const MOST_IN_DIGEST = 500;

/** What the page asks for. Each is put together from what the commands print. */
export const VIEWS = {
  filters: (ledger: Ledger, _: Query) => projectsAndBranches(ledger),

  entries: (ledger: Ledger, query: Query) => ({
    entries: entryCards(ledger, { ...entryOptions(query), limit: Math.trunc(Number(query.limit)) || 50 }),
    total: countEntries(ledger, entryOptions(query)),
    waiting: waitingWork(ledger),
  }),

  entrySessions: async (ledger: Ledger, { id = '-' }: Query) => {
    const [[, place] = []] = locateEntries(ledger, { all: true, id });
    const entry = place && getEntry(ledger, place.key);
    return entry ? linkedSessions(ledger, entry) : [];
  },

  digest: (ledger: Ledger, query: Query) => {
    const entries = listEntries(ledger, { ...entryOptions(query), limit: MOST_IN_DIGEST });
    const days = new Set([entries.at(-1), entries[0]].map((entry) => entry?.time.slice(0, 10)));
    return digestOf(entries, [...days].join(' – ') || '-').markdown;
  },

  cost: (ledger: Ledger, { project, since = '30d', until }: Query) => {
    const selection = { all: true, project, since, until };
    const mostExpensive = (by: GroupBy, top?: number): ReportRow[] =>
      groupUsage(ledger, filterOf(selection), { by, top }).rows;
    const spent = (period: string): number =>
      toDollars(readCost(ledger, filterOf({ all: true, project, since: period, until: period })));
    return {
      report: buildReport(ledger, { ...selection, by: 'activity' }),
      spent: { daily: spent('today'), weekly: spent('this-week'), monthly: spent('this-month') },
      daily: dailyCost(ledger, filterOf(selection)),
      commits: mostExpensive('commit', 10)
        .filter(({ title }) => title !== undefined)
        .slice(0, 8),
      branches: mostExpensive('branch', 8),
      authors: isTeamLedger(ledger) ? mostExpensive('author', 8) : undefined,
      bought: bought(ledger, selection),
    };
  },

  rhythm: (ledger: Ledger, _: Query) => {
    const settings = settingsIn(findWorkTree(process.cwd()));
    const [today] = paceDays('today', settings);
    const paceOf = paceMeter(ledger, settings);
    return {
      today: paceOf([today, today]),
      weeks: paceOf([addDays(mondayOf(today), -21), today]),
      calendar: paceOf([firstOfMonth(today, -4), today]).days,
    };
  },

  live: (ledger: Ledger, _: Query) => ({
    sessions: withRequests(liveSessions(ledger)),
    limits: knownLimits(ledger),
    readOnly: whyReadOnly(),
  }),
};

function entryOptions({ q, project, branch, since, until, day, model, pr, ticket, outcome }: Query): EntryOptions {
  return { all: true, grep: q, project, branch, since, until, workedOn: day, model, pr, ticket, outcome };
}
