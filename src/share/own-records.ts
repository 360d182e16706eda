import { settingsIn } from '../git/project-settings.ts';
import type { WorkTree } from '../git/work-tree.ts';
import { type EntryWork, treeOfRepository, unlessGitFails, worksOf } from '../identity/entry-works.ts';
import { labelEntries } from '../identity/label-entries.ts';
import type { Ledger } from '../ledger/open.ts';
import { locator } from '../ledger/repositories/trees.ts';
import { type OwnEntry, ownEntries, ownUsage, type UsagePiece } from '../ledger/sharing/own-work.ts';
import { ALL_PROJECTS } from '../ledger/sharing/shares.ts';
import { allLabels, type Labels } from '../ledger/traces/labels.ts';
import { isExcludedTree } from '../settings/exclude.ts';
import { isDisabled, loggedSince } from '../settings/scope.ts';
import { shortHash } from '../system/hash.ts';
import { chunks, memoize, unique } from '../system/lists.ts';
import { oneLine, shorten } from '../system/text.ts';
import { dayOf, isoTime, localTime } from '../system/time.ts';
import { ownName } from './own-name.ts';
import { usageByRecord } from './own-usage.ts';
import { LONGEST_NAME, MOST_HASHES } from './parse-record.ts';
import { RECORD_VERSION, type SharedRecord, type SharedUsage } from './record.ts';
import { repositoryKeys } from './remotes.ts';

/** A record without text, and what it was made from. */
export interface OwnRecord {
  record: SharedRecord;
  repo?: string;
  entry?: OwnEntry;
  work?: EntryWork;
}

/** What all records of a repository have in common. */
type Origin = Pick<SharedRecord, 'repository' | 'author'>;

/** The project of work in a folder that is not logged. Its name stays on this machine. */
const OTHER = '(other)';
const MOST_USAGE = 400;

/** The records of a repository's commits. For all projects, they add up to everything that the ledger has counted. */
export function ownRecords(ledger: Ledger, repo: string): OwnRecord[] {
  const only = repo === ALL_PROJECTS ? undefined : repo;
  const treeOf = memoize((path: string) => treeOfRepository(ledger, path));
  const originOf = memoize((path: string | undefined) => originIn(path === undefined ? undefined : treeOf(path)));
  const isPrivate = memoize((path: string) => only === undefined && isKeptPrivate(path, treeOf(path)));
  const entries = ownEntries(ledger, only).filter((entry) => !isPrivate(entry.repo));
  const repos = unique(entries.map((entry) => entry.repo));
  for (const tree of repos.flatMap((path) => treeOf(path) ?? [])) unlessGitFails(() => labelEntries(ledger, tree));
  const works = new Map(repos.flatMap((path) => worksOf(ledger, path)).map((work) => [work.key, work]));
  const labels = allLabels(ledger, only);
  const byKey = new Map(entries.map((entry) => [entry.key, entry]));
  const locate = locator(ledger);
  const projects = new Map(entries.map((entry) => [entry.repo, entry.project]));
  const projectOf = memoize((folder: string) => {
    const { tree } = locate(folder);
    const isNamed = tree && !isPrivate(tree.repo) && (projects.has(tree.repo) || loggedSince(tree.repo) !== undefined);
    return isNamed ? { repo: tree.repo, project: projects.get(tree.repo) ?? tree.project } : { project: OTHER };
  });
  const days = memoize((key: string): { day: string; repo?: string; project: string } => JSON.parse(key));
  const ownerOf = ({ entry, cwd, first }: UsagePiece) =>
    byKey.get(entry ?? 0) ?? days(JSON.stringify({ day: dayOf(first), ...projectOf(cwd) }));
  const usage = usageByRecord(ownUsage(ledger, only), ownerOf);
  const ofEntries = entries.map((entry): OwnRecord => {
    const work = works.get(entry.key);
    const record = entryRecord(entry, originOf(entry.repo), usage.get(entry) ?? [], work, labels.get(entry.key));
    return { record, repo: entry.repo, entry, work };
  });
  if (only !== undefined) return ofEntries.filter(({ record }) => record.kind === 'commit').flatMap(inParts);
  const ofDays = [...usage].flatMap(([owner, own]): OwnRecord[] =>
    'day' in owner
      ? [{ record: dayRecord(owner.day, owner.project, originOf(owner.repo), own), repo: owner.repo }]
      : [],
  );
  return [...ofEntries, ...ofDays].flatMap(inParts);
}

/** Whether the user has excluded or disabled a repository since its entries were written. */
export function isKeptPrivate(repo: string, tree: WorkTree | undefined): boolean {
  return isDisabled(repo) || isExcludedTree({ path: repo, repo }, settingsIn(tree).WORKLOG_EXCLUDE);
}

function entryRecord(
  entry: OwnEntry,
  origin: Origin,
  usage: SharedUsage[],
  work?: EntryWork,
  labels?: Labels,
): SharedRecord {
  const hashes = work?.entry.hash ? unique([work.entry.hash, ...work.entry.formerHashes]) : [];
  return {
    v: RECORD_VERSION,
    id: entry.id,
    kind: hashes.length > 0 ? 'commit' : 'manual',
    time: isoTime(entry.time, entry.offset),
    project: nameOf(entry.project),
    ...origin,
    hashes: hashes.length > 0 ? hashes.filter((hash) => hash.length >= 40).slice(0, MOST_HASHES) : undefined,
    fingerprint: work?.fingerprint ?? undefined,
    branch: entry.branch === null ? undefined : nameOf(entry.branch),
    pr: labels?.pr ?? undefined,
    ticket: labels?.ticket ? nameOf(labels.ticket) : undefined,
    linesAdded: entry.added,
    linesRemoved: entry.removed,
    durationSeconds: entry.figures?.seconds ?? undefined,
    usage,
  };
}

function dayRecord(day: string, project: string, origin: Origin, usage: SharedUsage[]): SharedRecord {
  return {
    v: RECORD_VERSION,
    id: shortHash([day, project, origin.repository].join('\n')),
    kind: 'uncommitted',
    time: isoTime(localTime(day)),
    project: nameOf(project),
    ...origin,
    usage,
  };
}

/** A script can run thousands of sessions in a day, which is more than readers take in one record. */
function inParts(own: OwnRecord): OwnRecord[] {
  const { id, usage } = own.record;
  if (usage.length <= MOST_USAGE) return [own];
  return chunks(usage, MOST_USAGE).map((some, index) => {
    const part = { ...own.record, usage: some };
    return { ...own, record: index === 0 ? part : { ...part, id: `${id}-${index + 1}`, durationSeconds: 0 } };
  });
}

function originIn(tree: WorkTree | undefined): Origin {
  return { repository: tree && repositoryKeys(tree)[0], author: ownName(tree) };
}

function nameOf(text: string): string {
  return shorten(oneLine(text), LONGEST_NAME);
}
