import { setImmediate } from 'node:timers/promises';
import {
  type CommitContent,
  type CommitContext,
  draftEntry,
  maskedMessages,
  openEntryInKnownTree,
} from '../capture/open-entry.ts';
import type { PastCommit } from '../capture/past-commits.ts';
import { readPatchesAhead } from '../git/diff-batches.ts';
import { filesChangedMeanwhile } from '../git/history.ts';
import { settingsIn } from '../git/project-settings.ts';
import type { WorkTree } from '../git/work-tree.ts';
import { markHandled, setSummary } from '../ledger/entries/entries.ts';
import type { NewEntry } from '../ledger/entries/entry.ts';
import { withLock } from '../ledger/locks.ts';
import type { Ledger } from '../ledger/open.ts';
import { rememberTree } from '../ledger/repositories/trees.ts';
import type { Progress } from '../ledger/usage/ingest.ts';
import { autoSummary } from '../summary/text.ts';
import { chunks, groupBy, memoize, unique } from '../system/lists.ts';

interface Draft {
  hash: string;
  context: CommitContext;
  /** Undefined for a commit that makes none. */
  entry: NewEntry | undefined;
}

const ENTRIES_AT_ONCE = 125;

/** Opens entries for past commits, oldest first. The writer then treats them like any others. Returns their keys. */
export async function openPastEntries(
  ledger: Ledger,
  commits: PastCommit[],
  summarise: boolean,
  onProgress?: Progress,
): Promise<number[]> {
  const keys: number[] = [];
  let done = 0;
  for (const ofRepository of groupBy(commits, ({ tree }) => tree.repo).values()) {
    const { tree } = ofRepository[0] as PastCommit;
    const own = ofRepository.map(({ commit }) => commit);
    // Git works beside us: on the files while the messages are masked, then on the patches that the writer will need.
    const [files, messages] = await Promise.all([filesChangedMeanwhile(tree, own), maskedMessages(own)]);
    const patches = readPatchesAhead(tree, own);
    const all = ofRepository.map((past, index) => ({
      past,
      content: { changes: files.get(past.commit.hash) ?? [], message: messages[index] ?? '' },
    }));
    for (const some of chunks(all, ENTRIES_AT_ONCE)) {
      const drafts = await draftEntries(ledger, some);
      keys.push(...(await withLock('entries', () => ledger.transaction(() => store(ledger, drafts, summarise)))));
      done += some.length;
      onProgress?.(done, commits.length);
    }
    await patches;
  }
  return keys;
}

async function draftEntries(ledger: Ledger, commits: { past: PastCommit; content: CommitContent }[]): Promise<Draft[]> {
  const settingsFor = memoize((tree: WorkTree) => settingsIn(tree));
  // Each look at `process.env` asks the system.
  const environment = { ...process.env };
  const drafts: Draft[] = [];
  for (const { past, content } of commits) {
    const { commit, tree, branch, time, floor, guessed } = past;
    const context = { tree, branch, time, floor, guessed, maybeSent: true, environment, settings: settingsFor(tree) };
    drafts.push({ hash: commit.hash, context, entry: await draftEntry(ledger, commit, context, content) });
    // Git waits until what it has printed is taken.
    await setImmediate();
  }
  return drafts;
}

function store(ledger: Ledger, drafts: Draft[], summarise: boolean): number[] {
  for (const tree of unique(drafts.flatMap(({ entry, context }) => (entry ? [context.tree] : []))))
    rememberTree(ledger, tree);
  return drafts.flatMap(({ hash, context, entry }) => {
    if (!entry) markHandled(ledger, context.tree.repo, hash);
    const key = entry && openEntryInKnownTree(ledger, entry, context);
    if (key && !summarise) setSummary(ledger, key, autoSummary(entry));
    return key || [];
  });
}
