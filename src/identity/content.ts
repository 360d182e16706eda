import { type Ends, filePatches, mapDiffs } from '../git/diff-batches.ts';
import type { WorkTree } from '../git/work-tree.ts';
import { shortHash } from '../system/hash.ts';

/** What a diff does, whatever its line numbers, neighbouring lines and white space. */
export interface Content {
  /** Undefined for a diff that changes nothing. */
  patch: string | undefined;
  /** The hashes of the added lines that are long enough to tell. */
  lines: Set<number>;
}

const SHORTEST_LINE = 8;
const SPACE_IN_LINE = /[^\S\n]+/g;

export function readContents(tree: WorkTree, diffs: Ends[]): (Content | undefined)[] {
  return mapDiffs(tree, diffs, 'patch', contentOf);
}

/** What `Content.lines` has for this line of a file. */
export function hashOfLine(text: string): number {
  return lineHash(`+${text.replace(/\s+/g, '')}`);
}

/** Like `git patch-id` of a `-U0` diff. That command's ids differ between git versions, and ours are stored and shared. */
function contentOf(diff: string): Content {
  const lines = new Set<number>();
  const files = filePatches(diff);
  const changes = files.map(({ names, header, hunks }) => {
    // A binary file has no hunk. Its `index` line names its new content.
    if (!hunks) return [names, ...header.filter(Boolean).map((line) => line.replace(/^index \w+/, ''))].join('\n');
    const changed = hunks
      .replace(SPACE_IN_LINE, '')
      .split('\n')
      .filter((line) => line[0] === '+' || line[0] === '-');
    for (const line of changed) if (line[0] === '+' && line.length > SHORTEST_LINE) lines.add(lineHash(line));
    // Which of several equal lines a diff picks depends on their neighbours, so their order must not count.
    return [names, ...changed.sort()].join('\n');
  });
  return { patch: files.length > 0 ? shortHash(changes.sort().join('\0')) : undefined, lines };
}

/** FNV-1a, cut to 24 bits: enough to compare two commits, and too few to work out a line. */
function lineHash(line: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < line.length; index++) hash = Math.imul(hash ^ line.charCodeAt(index), 0x01000193);
  return hash >>> 8;
}
