import { chunks, unique } from '../system/lists.ts';
import type { Commit, FileChange } from './commits.ts';
import type { Ends } from './diff-batches.ts';
import { fields, git, gitMeanwhile } from './run.ts';
import { readableFolder, type WorkTree } from './work-tree.ts';

// Starting git takes longer than it needs for one commit, so these ask about many commits at once.

export type Revision = Pick<Commit, 'hash' | 'parents'>;

const DIFF = ['diff-tree', '--stdin', '-r', '--root', '--no-ext-diff', '--no-textconv'];
const NUMSTAT = [...DIFF, '-M100%', '--numstat', '-z'];
const COMMITS_AT_ONCE = 2000;

/** What each commit changed, by its hash. For a merge, the files that differ from every parent: what was resolved by hand. */
export function filesChangedBy(tree: WorkTree, commits: Revision[]): Map<string, FileChange[]> {
  const outputs = chunks(commits, COMMITS_AT_ONCE).map((some) =>
    git(readableFolder(tree), NUMSTAT, { input: inputFor(some) }),
  );
  return changesIn(outputs.join(''), tree, commits);
}

/** The same, while the caller does something else. */
export async function filesChangedMeanwhile(tree: WorkTree, commits: Revision[]): Promise<Map<string, FileChange[]>> {
  const output = await gitMeanwhile(readableFolder(tree), NUMSTAT, { input: inputFor(commits) });
  // Asking again gives git's error.
  return output === undefined ? filesChangedBy(tree, commits) : changesIn(output, tree, commits);
}

function changesIn(output: string, tree: WorkTree, commits: Revision[]): Map<string, FileChange[]> {
  const changes = parseNumstat(output, commits);
  for (const { hash } of commits.filter(({ parents }) => parents.length > 1)) {
    const args = [...DIFF, '-M100%', '-c', '--no-commit-id', '--name-only', '-z'];
    const resolved = new Set(fields(git(readableFolder(tree), args, { input: `${hash}\n` })));
    changes.set(hash, changes.get(hash)?.filter(({ path }) => resolved.has(path)) ?? []);
  }
  return changes;
}

function parseNumstat(output: string, commits: Revision[]): Map<string, FileChange[]> {
  const changes = new Map<string, FileChange[]>(commits.map(({ hash }) => [hash, []]));
  const parts = fields(output);
  let current: FileChange[] | undefined;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] ?? '';
    const [, added, removed, path] = /^(\S+)\t(\S+)\t(.*)$/s.exec(part) ?? [];
    if (path === undefined) {
      current = changes.get(part);
      continue;
    }
    const binary = added === '-';
    const counts = { added: binary ? null : Number(added), removed: binary ? null : Number(removed) };
    current?.push(path ? { path, ...counts } : { from: parts[++index], path: parts[++index] ?? '', ...counts });
  }
  return changes;
}

/** A merge is compared with its first parent. Any other commit may have been rebased since its parents were noted. */
export function endsOfRevision({ hash, parents }: Revision): Ends {
  return parents.length > 1 ? [hash, parents[0]] : [hash];
}

function inputFor(commits: Revision[]): string {
  return unique(commits.map((commit) => `${endsOfRevision(commit).join(' ')}\n`)).join('');
}
