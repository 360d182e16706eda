import { SECOND } from '../system/time.ts';
import { askGit, fields } from './run.ts';
import { readableFolder, type WorkTree, workTreeAt } from './work-tree.ts';

const NAMES = ['--name-only', '--no-renames', '-z'];

/** For each file committed since `since`, the last commit that changed it, looking back from `revisions`. */
export function lastCommits(
  tree: WorkTree,
  revisions: string[],
  since: number,
): Map<string, { hash: string; committedAt: number }> {
  const last = new Map<string, { hash: string; committedAt: number }>();
  if (revisions.length === 0) return last;
  const output = askGit(readableFolder(tree), [
    'log',
    maxAge(since),
    '--format=/%H %ct',
    '--root',
    ...NAMES,
    ...revisions,
    '--',
  ]);
  let commit = { hash: '', committedAt: 0 };
  for (const field of fields(output)) {
    // No path in a repository starts with a slash.
    const [, hash, seconds] = /^\/(\w+) (\d+)$/.exec(field) ?? [];
    const path = field.replace(/^\n/, '');
    if (hash) commit = { hash, committedAt: Number(seconds) * SECOND };
    else if (!last.has(path)) last.set(path, commit);
  }
  return last;
}

/** The files with changes that came after a commit: changed in the work tree, stashed, or committed since `since`. */
export function filesChangedAfter(tree: WorkTree, hash: string | null, since: number): Set<string> {
  if (!workTreeAt(tree.path)) return new Set();
  const later = hash
    ? askGit(tree.path, ['log', maxAge(since), '--format=', ...NAMES, '--branches', 'HEAD', `^${hash}`, '--'])
    : '';
  const stashed = askGit(tree.path, ['stash', 'list', '--format=', ...NAMES]);
  const committed = [...fields(later), ...fields(stashed)].map((path) => path.replace(/^\n/, ''));
  return new Set([...dirtyFiles(tree), ...committed]);
}

export function dirtyFiles(tree: WorkTree): string[] {
  const output = askGit(tree.path, ['status', '--porcelain', '-z', '--no-renames', '--untracked-files=all']);
  return fields(output).map((line) => line.slice(3));
}

function maxAge(since: number): string {
  return `--max-age=${Math.floor(since / SECOND) - 1}`;
}
