import { chunks, unique } from '../system/lists.ts';
import type { Commit, FileChange } from './commits.ts';
import type { Ends } from './diff-batches.ts';
import { fields, git } from './run.ts';
import { readableFolder, type WorkTree } from './work-tree.ts';

// Starting git takes longer than it needs for one commit, so these ask about many commits at once.

export type Revision = Pick<Commit, 'hash' | 'parents'>;

const DIFF = ['diff-tree', '--stdin', '-r', '--root', '--no-ext-diff', '--no-textconv'];
const COMMITS_AT_ONCE = 2000;

/** What each commit changed, by its hash. For a merge, the files that differ from every parent: what was resolved by hand. */
export function filesChangedBy(tree: WorkTree, commits: Revision[]): Map<string, FileChange[]> {
  const changes = new Map(chunks(commits, COMMITS_AT_ONCE).flatMap((some) => [...numstat(tree, some)]));
  for (const { hash } of commits.filter(({ parents }) => parents.length > 1)) {
    const args = [...DIFF, '-M100%', '-c', '--no-commit-id', '--name-only', '-z'];
    const resolved = new Set(fields(git(readableFolder(tree), args, { input: `${hash}\n` })));
    changes.set(hash, changes.get(hash)?.filter(({ path }) => resolved.has(path)) ?? []);
  }
  return changes;
}

function numstat(tree: WorkTree, commits: Revision[]): Map<string, FileChange[]> {
  const changes = new Map<string, FileChange[]>(commits.map(({ hash }) => [hash, []]));
  const parts = fields(git(readableFolder(tree), [...DIFF, '-M100%', '--numstat', '-z'], { input: inputFor(commits) }));
  let current: FileChange[] | undefined;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] ?? '';
    const [, added, removed, path] = /^(\S+)\t(\S+)\t(.*)$/s.exec(part) ?? [];
    if (path === undefined) {
      current = changes.get(part);
      continue;
    }
    const names = path ? { path } : { from: parts[++index], path: parts[++index] ?? '' };
    current?.push({
      ...names,
      added: added === '-' ? null : Number(added),
      removed: removed === '-' ? null : Number(removed),
    });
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
