import { latestTime, readCommit, resolveCommit } from '../git/commits.ts';
import { settingsIn } from '../git/project-settings.ts';
import type { WorkTree } from '../git/work-tree.ts';
import { entriesOfCommit, handledIn } from '../ledger/entries.ts';
import type { Entry } from '../ledger/entry.ts';
import { withLock } from '../ledger/locks.ts';
import type { Ledger } from '../ledger/open.ts';
import { isExcludedTree } from '../settings/exclude.ts';
import { loggedSince } from '../settings/scope.ts';
import { drain } from '../writer/drain.ts';
import { logCommit } from '../writer/history.ts';
import { readSkipped } from '../writer/skipped.ts';
import { occasionIn } from '../writer/write.ts';

/** Shows a new user what Worklog does: the entry for the latest commit, written now if it has none. */
export async function logLatestCommit(ledger: Ledger, tree: WorkTree): Promise<Entry | undefined> {
  const hash = resolveCommit(tree, 'HEAD');
  const { WORKLOG_TIMING, WORKLOG_EXCLUDE } = settingsIn(tree);
  if (
    !hash ||
    WORKLOG_TIMING === 'manual' ||
    loggedSince(tree.repo) === undefined ||
    isExcludedTree(tree, WORKLOG_EXCLUDE)
  )
    return undefined;
  await withLock('intake', async () => {
    if (handledIn(ledger, hash).includes(tree.repo) || readSkipped().has(hash)) return;
    const commit = readCommit(tree, hash);
    await logCommit(ledger, commit, {
      ...occasionIn(tree, latestTime(tree, hash, commit.committedAt)),
      maybeSent: true,
    });
  });
  await drain(ledger, { now: true });
  return entriesOfCommit(ledger, tree.repo, hash).at(-1);
}
