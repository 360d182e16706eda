import type { Change } from './facts.ts';

const SHORTEST_LINE = 8;
/** What is left of such a line without its formatting, as of `port = 80`, can still be found inside a longer one. */
const SHORTEST_PART = 6;
/** Formatters add and remove these, and break lines at them. */
const FORMATTING = /[^\S\n]+|["'`,;(){}\\]+/g;
const LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;

/** The lines that are long enough to tell one change from another, without what a formatter would alter. */
export function comparableLines(lines: string[]): string[] {
  const long = lines.filter((line) => line.trim().length >= SHORTEST_LINE);
  return withoutFormatting(long).filter((line) => LETTER_OR_DIGIT.test(line));
}

/** What replacing one text with another adds and removes. A line that is in both has stayed. */
export function changeBetween(before: string, after: string): Change {
  const [old, fresh] = [comparableLines(before.split('\n')), comparableLines(after.split('\n'))];
  return { added: without(fresh, old), removed: without(old, fresh) };
}

/** A commit's side of a comparison. Short lines are kept: a formatter may have split a long one into them. */
export function changeOfPatch({ added, removed }: Change): Change {
  let comparable: string[] | undefined;
  return {
    added: withoutFormatting(added).filter(Boolean),
    // Only an edit that adds nothing is looked for in these.
    get removed(): string[] {
      comparable ??= withoutFormatting(removed).filter(Boolean);
      return comparable;
    },
  };
}

export function hasLines({ added, removed }: Change): boolean {
  return added.length + removed.length > 0;
}

/** Whether a commit's change to a file holds at least half of an edit. */
export function holdsEdit(commit: Change, edit: Change, isWholeFile = false): boolean {
  if (edit.added.length === 0) return hasHalfOf(commit.removed, edit.removed);
  if (hasHalfOf(commit.added, edit.added)) return true;
  // Writing a file anew may change only a few of its lines, so the question is turned around.
  const telling = isWholeFile ? commit.added.filter((line) => line.length >= SHORTEST_LINE) : [];
  return hasHalfOf(edit.added, telling);
}

const searchable = new WeakMap<string[], { lines: Set<string>; text: string }>();

function hasHalfOf(all: string[], wanted: string[]): boolean {
  const { lines, text } = searchable.get(all) ?? { lines: new Set(all), text: all.join('') };
  searchable.set(all, { lines, text });
  let [found, missed] = [0, 0];
  for (const line of wanted) {
    // Looking in the running text finds a part of a line, and a line that was split or joined with others.
    if (lines.has(line) || (line.length >= SHORTEST_PART && text.includes(line))) found++;
    else missed++;
    if (2 * found >= wanted.length) return true;
    if (2 * missed > wanted.length) return false;
  }
  return false;
}

/** One pass over all the lines is several times quicker than one for each. */
function withoutFormatting(lines: string[]): string[] {
  return lines.join('\n').replace(FORMATTING, '').toLowerCase().split('\n');
}

/** Takes each of `others` out once. */
function without(lines: string[], others: string[]): string[] {
  if (lines.length === 0 || others.length === 0) return lines;
  const counts = new Map<string, number>();
  for (const line of others) counts.set(line, (counts.get(line) ?? 0) + 1);
  return lines.filter((line) => {
    const count = counts.get(line) ?? 0;
    counts.set(line, count - 1);
    return count <= 0;
  });
}
