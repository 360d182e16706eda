import { linesChangedBy } from '../git/changed-lines.ts';
import type { FileChange } from '../git/commits.ts';
import type { Entry } from '../ledger/entries/entry.ts';
import { type EditRow, transcriptWithKey } from '../ledger/links/stored-facts.ts';
import type { Ledger } from '../ledger/open.ts';
import { knownTree } from '../ledger/repositories/trees.ts';
import { groupBy, memoize, sum } from '../system/lists.ts';
import { readEdit } from '../transcripts/read.ts';
import type { CommitFacts } from './commit-facts.ts';
import { type Commit, type Edit, LONGEST_WAIT } from './rule/facts.ts';
import { History } from './rule/history.ts';
import { changeBetween, changeOfPatch, hasLines } from './rule/lines.ts';
import type { Scope } from './scope.ts';
import type { SessionFacts } from './session-facts.ts';

/**
 * Adds the lines to the edits and due commits that share a file, from the transcripts and from git. Nothing else can
 * match, and the ledger keeps no code.
 */
export function readChanges(
  ledger: Ledger,
  scope: Scope,
  { commits, files }: CommitFacts,
  { sessions, editRows }: SessionFacts,
): void {
  const all = new History(commits);
  const due = new History(commits.filter(({ key }) => scope.due.has(key)));
  const transcripts = memoize((key: number) => transcriptWithKey(ledger, key));
  const filesOf = memoize((key: number) => new Map(files.get(key)?.map((file) => [file.path.normalize(), file])));
  const wanted = new Map<Commit, Set<FileChange>>();
  for (const edit of sessions.flatMap(({ edits }) => edits)) {
    const candidates = candidatesFor(edit, due, all.withKey(edit.landed));
    if (candidates.length === 0) continue;
    const changed = candidates.map((commit) => filesOf(commit.key).get(edit.path));
    const [, , time, , cwd, path, offset, key] = editRows[edit.key] as EditRow;
    // Git gives no lines for a binary or very large file, so there the path has to be enough.
    const transcript = key !== null && changed.every((file) => file?.added !== null) && transcripts(key);
    const texts = transcript ? readEdit(transcript, { path, offset, time, cwd }) : [];
    edit.change = changeBetween(
      texts.map(({ before }) => before).join('\n'),
      texts.map(({ after }) => after).join('\n'),
    );
    edit.isWholeFile = texts.every(({ before }) => before === '');
    if (!hasLines(edit.change)) continue;
    for (const [index, commit] of candidates.entries()) {
      const file = changed[index];
      if (file) wanted.set(commit, (wanted.get(commit) ?? new Set()).add(file));
    }
  }
  const entries = new Map(scope.entries.map((entry) => [entry.key, entry]));
  const requests = [...wanted].map(([commit, own]) => ({
    commit,
    files: [...own],
    entry: entries.get(commit.key) as Entry,
  }));
  for (const ofRepository of groupBy(requests, ({ commit }) => commit.repo).values()) readPatches(ledger, ofRepository);
}

/** An edit that was found in a commit can only move to an earlier one. */
function candidatesFor({ path, time, place }: Edit, due: History, landed: Commit | undefined): Commit[] {
  const until = landed ? landed.time - 1 : time + LONGEST_WAIT;
  return due
    .ofFile(path, time - LONGEST_WAIT, until)
    .filter(({ repo, committedAt }) => committedAt >= time && repo === (place.repo ?? repo));
}

function readPatches(ledger: Ledger, requests: { commit: Commit; files: FileChange[]; entry: Entry }[]): void {
  const tree = knownTree(ledger, requests.at(-1)?.entry.tree ?? '');
  if (!tree) return;
  const wanted = requests.flatMap(({ entry: { hash, details }, files }) =>
    files.map(({ path }) => ({
      commit: { hash: hash ?? '', parents: details.parents },
      path,
      linesInCommit: linesIn(details),
    })),
  );
  const found = linesChangedBy(tree, wanted);
  for (const { commit, entry } of requests) {
    const patches = [...(found.get(entry.hash ?? '') ?? [])];
    commit.changes = new Map(patches.map(([path, lines]) => [path.normalize(), changeOfPatch(lines)]));
  }
}

/** Infinite where the entry lists only some of its commit's files. */
function linesIn({ files, fileCount }: Entry['details']): number {
  return fileCount > files.length ? Infinity : sum(files.map(({ added, removed }) => (added ?? 0) + (removed ?? 0)));
}
