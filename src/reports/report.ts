import { settingsIn } from '../git/project-settings.ts';
import { findWorkTree } from '../git/work-tree.ts';
import { type EntryFacts, readEntryFacts, titleOfCommit } from '../ledger/entries/list.ts';
import type { Ledger } from '../ledger/open.ts';
import { isTeamLedger } from '../ledger/sharing/team-ledger.ts';
import { callsByProject, sessionRequestsByProject } from '../ledger/summariser-calls.ts';
import { commonText } from '../messages/common.ts';
import { toDollars } from '../pricing/price.ts';
import type { Coverage } from '../share/team/coverage.ts';
import { usageOfPeople } from '../share/team/report-usage.ts';
import { UsageError } from '../system/errors.ts';
import { groupBy, sum, unique } from '../system/lists.ts';
import { dayOf, daysFrom } from '../system/time.ts';
import { type BudgetUse, budgetUse } from './budgets.ts';
import { GROUP_NAMES, type GroupBy } from './group-names.ts';
import { GROUPINGS, splitByActivity } from './groupings.ts';
import { isLabelName, type LabelledEntry, labelledEntries } from './outcomes/groupings.ts';
import { labelledKeys, labelSelected } from './outcomes/labels.ts';
import { type ByKind, type KindSlice, lookIntoNoCommit, tallyByKind } from './outcomes/no-commit.ts';
import { daysMeant, intervalOf } from './period.ts';
import { type Selection, selectedTree } from './selection.ts';
import { belongsTo, costOf, isSelected, readCost, readSlices, type Slice, type SliceFilter } from './slices.ts';
import { type Tally, tally } from './tally.ts';

export interface ReportOptions extends Selection {
  by?: GroupBy;
  /** Only the most expensive rows. The totals still cover all. */
  top?: number;
  anonymize?: boolean;
  /** Also look into the work in no commit, as far as that is quick. By outcome and by session, that is always done. */
  explain?: boolean;
}

export interface ReportRow extends Tally {
  key: string;
  /** For a commit or a pull request: what was done. */
  title?: string;
  /** For a session: the part of it that is in no commit. */
  uncommittedByKind?: ByKind;
}

export interface Report {
  by: GroupBy;
  rows: ReportRow[];
  omittedRows: number;
  totals: Tally;
  /** The part of the totals that is in no entry. */
  uncommitted: Tally;
  uncommittedByKind?: ByKind;
  /** The first day of the work that is older than its repository's first entry. */
  backfillSince?: string;
  unpricedModels: string[];
  /** What Worklog's own model calls cost. It is not part of the totals. */
  summariser: { calls: number; costUsd: number };
  /** What it cost to ask sessions for summaries. That is part of the totals, in the entries that they wrote. */
  sessionSummaries: { calls: number; costUsd: number };
  /** This month so far, plus the last 7 days' daily average for each day that is left. */
  projectedMonthUsd: number;
  budgets: BudgetUse[];
  /** With `--team`. In one repository, `coverage` is of the default branch's commits in the period. */
  team?: { coverage?: Coverage };
}

export function buildReport(ledger: Ledger, options: ReportOptions): Report {
  const keys = labelledKeys(ledger, options);
  const filter = { ...filterOf(options), entries: keys && new Set(keys) };
  if (isLabelName(options.by)) labelSelected(ledger, options);
  const here = findWorkTree(options.cwd ?? process.cwd());
  // One snapshot, so that a writer at work cannot make the parts disagree.
  return ledger.transaction(() => {
    const usage = groupUsage(ledger, filter, options);
    const budgets = isTeamLedger(ledger) ? [] : budgetUse(ledger, settingsIn(here), here);
    return {
      ...usage,
      unpricedModels: usage.totals.unpricedModels,
      summariser: ownCost(ledger, filter, callsByProject),
      sessionSummaries: ownCost(ledger, filter, sessionRequestsByProject),
      projectedMonthUsd: projectMonth(ledger, filter),
      budgets: options.anonymize
        ? budgets.map((budget) => ({ ...budget, project: budget.project && 'project' }))
        : budgets,
    };
  });
}

export function filterOf(selection: Selection): SliceFilter {
  return { interval: intervalOf(selection), repo: selectedTree(selection)?.repo, project: selection.project };
}

/** The rows and totals of a report. By outcome, pull request or ticket, call `labelSelected` first. */
export function groupUsage(
  ledger: Ledger,
  filter: SliceFilter,
  { by = 'day', top, anonymize, explain }: ReportOptions,
): Pick<Report, 'by' | 'rows' | 'omittedRows' | 'totals' | 'uncommitted' | 'uncommittedByKind' | 'backfillSince'> {
  if (!GROUP_NAMES.includes(by)) throw new UsageError(commonText.badChoice('by', by, GROUP_NAMES.join(', ')));
  const { dimension, ofSlice, ofEntry, hidden, chronological } = GROUPINGS[by];
  const ofPeople = usageOfPeople(ledger, filter, by);
  const slices =
    ofPeople?.slices ?? readSlices(ledger, filter, dimension, { withOwners: !chronological || explain === true });
  const isCounted = (entry: EntryFacts | undefined): entry is EntryFacts =>
    entry !== undefined &&
    entry.hash !== null &&
    entry.time >= filter.interval[0] &&
    entry.time < filter.interval[1] &&
    isSelected(entry.key, filter) &&
    belongsTo(entry, filter);
  const entries: LabelledEntry[] = isLabelName(by)
    ? labelledEntries(ledger, by, slices, isCounted, filter.interval[0])
    : (ofPeople?.entries ?? readEntryFacts(ledger, filter.interval[0], slices));
  const byKey = new Map(entries.map((entry) => [entry.key, entry]));
  const commits = entries.filter(isCounted);
  const needsKinds = by === 'outcome' || by === 'session';
  // Records do not say what became of the work that is in no commit.
  const looksInto = (needsKinds || explain) && !isTeamLedger(ledger);
  const { kinds, since } = looksInto ? lookIntoNoCommit(ledger, filter.interval, slices, needsKinds) : {};
  const kindsBySession = groupBy(by === 'session' && kinds ? kinds : [], ({ value }) => value);
  const usage = groupBy(finerSlices(by, slices, kinds), (slice) => ofSlice(slice, byKey.get(slice.entry ?? 0)));
  const commitsIn = groupBy(ofEntry ? commits : [], (entry) => ofEntry?.(entry) ?? '');
  const isChronological = chronological && top === undefined;
  const ranked = unique([...usage.keys(), ...commitsIn.keys()])
    .map((key) => ({ key, cost: costOf(usage.get(key) ?? []) }))
    .sort((a, b) => (isChronological ? 0 : b.cost - a.cost) || (a.key < b.key ? -1 : 1));
  const rows = ranked.slice(0, top).map(({ key }, index): ReportRow => {
    const own = usage.get(key) ?? [];
    const counted = ofEntry
      ? (commitsIn.get(key) ?? [])
      : unique(own.map(({ entry }) => byKey.get(entry ?? 0))).filter(isCounted);
    const figures = { ...tally(own, counted), uncommittedByKind: tallyByKind(kindsBySession.get(key)) };
    if (anonymize && hidden && !/^\((uncommitted|manual|no (branch|pr|ticket)|unknown)\)$/.test(key))
      return { key: `${hidden}-${index + 1}`, ...figures };
    const title =
      by === 'commit' ? titleOfCommit(ledger, key) : byKey.get(counted[0]?.key ?? own[0]?.entry ?? 0)?.title;
    return { key, title, ...figures };
  });
  const uncommitted = tally(
    slices.filter(({ entry }) => entry === null),
    [],
  );
  return {
    by,
    rows,
    omittedRows: ranked.length - rows.length,
    totals: tally(slices, commits),
    uncommitted,
    uncommittedByKind: tallyByKind(kinds),
    backfillSince: since === undefined ? undefined : dayOf(since),
  };
}

function finerSlices(by: GroupBy, slices: Slice[], kinds: KindSlice[] | undefined): Slice[] {
  if (by === 'activity') return slices.flatMap(splitByActivity);
  return by === 'outcome' && kinds ? [...slices.filter(({ entry }) => entry !== null), ...kinds] : slices;
}

function ownCost(ledger: Ledger, filter: SliceFilter, read: typeof callsByProject): Report['summariser'] {
  const rows = read(ledger, filter.interval, filter.entries && [...filter.entries]).filter((row) =>
    belongsTo(row, filter),
  );
  return { calls: sum(rows.map(({ calls }) => calls)), costUsd: toDollars(sum(rows.map(({ cost }) => cost))) };
}

function projectMonth(ledger: Ledger, filter: SliceFilter): number {
  const spent = (since: string): number => {
    const period = { ...filter, interval: intervalOf({ since, until: 'today' }) };
    const ofPeople = usageOfPeople(ledger, period, 'project');
    return ofPeople ? costOf(ofPeople.slices) : readCost(ledger, period);
  };
  const daysLeft = daysFrom(dayOf(Date.now()), daysMeant('this-month')[1]).length - 1;
  return toDollars(Math.round(spent('this-month') + (spent('7d') / 7) * daysLeft));
}
