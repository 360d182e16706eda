import { chunks, groupBy, unique } from '../system/lists.ts';
import { filePatches, mapDiffs } from './diff-batches.ts';
import { endsOfRevision, type Revision } from './history.ts';
import type { WorkTree } from './work-tree.ts';

export interface ChangedLines {
  added: string[];
  removed: string[];
}

export interface WantedFile {
  commit: Revision;
  path: string;
  /** Added and removed, in all of its files. */
  linesInCommit: number;
}

/** Each is an argument to git. */
const FILES_AT_ONCE = 1000;
const SMALL_COMMIT = 500;

/** The lines that commits added to and removed from some of their files, by hash and path. Git may have lost a commit. */
export function linesChangedBy(tree: WorkTree, wanted: WantedFile[]): Map<string, Map<string, ChangedLines>> {
  const found = new Map<string, Map<string, ChangedLines>>();
  const read = (files: WantedFile[], paths?: string[]): void => {
    const groups = [...groupBy(files, ({ commit }) => commit.hash).values()] as [WantedFile, ...WantedFile[]][];
    const ends = groups.map(([{ commit }]) => endsOfRevision(commit));
    for (const [index, patches] of mapDiffs(tree, ends, 'patch', hunksByPath, paths).entries()) {
      for (const { commit, path } of groups[index] ?? []) {
        const hunks = patches?.get(path);
        if (hunks !== undefined)
          found.set(commit.hash, (found.get(commit.hash) ?? new Map()).set(path, linesIn(hunks)));
      }
    }
  };
  // Git matches every file against every path, which takes longer than a small commit's whole diff.
  const bySize = groupBy(wanted, ({ linesInCommit }) => (linesInCommit <= SMALL_COMMIT ? 'small' : 'large'));
  read(bySize.get('small') ?? []);
  for (const some of chunks(bySize.get('large') ?? [], FILES_AT_ONCE)) read(some, unique(some.map(({ path }) => path)));
  return found;
}

function hunksByPath(diff: string): Map<string, string> {
  return new Map(filePatches(diff).map(({ names, hunks }) => [pathIn(names), hunks]));
}

function linesIn(hunks: string): ChangedLines {
  const lines: ChangedLines = { added: [], removed: [] };
  for (const line of hunks.split('\n')) {
    if (line[0] === '+') lines.added.push(line.slice(1));
    if (line[0] === '-') lines.removed.push(line.slice(1));
  }
  return lines;
}

/** Without renames a header names one path twice: `a/PATH b/PATH`, each in quotes if it has special characters. */
function pathIn(names: string): string {
  const name = names.slice(0, (names.length - 1) / 2);
  return (name.startsWith('"') ? unquoted(name) : name).slice('a/'.length);
}

function unquoted(name: string): string {
  const letters: Record<string, string> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };
  return name
    .slice(1, -1)
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (letters[code] ?? code),
    );
}
