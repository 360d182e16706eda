import { shortHash } from '../system/hash.ts';
import { Fences } from './escape.ts';

/** One `## HH:MM` section of a day file. */
export interface Section {
  /** Its lines are `start` up to but not including `end`. The rule and blank lines after it are not its own. */
  start: number;
  end: number;
  clock: string;
  /** What follows the time in the heading, such as `(auto)`. */
  suffix: string;
  /** From the comment under the heading. Older sections have none. */
  id: string | undefined;
  /** The text, whatever line endings and trailing spaces an editor gave it. */
  markdown: string;
}

export interface ParsedDayFile {
  lines: string[];
  /** The project that the header names. */
  project: string | undefined;
  sections: Section[];
  /** The number of the first line that holds text outside any entry. */
  strayLine: number | undefined;
}

const HEADING = /^##[ \t\u00a0]+([01]?\d|2[0-3]):([0-5]\d)(?!\d)(.*)$/;
const ID_COMMENT = /^\s*<!-- worklog:([\w-]+) -->\s*$/;
const HEADER = /^#\s+(?:Worklog|워크로그|작업 ?일지)\s*:?\s*(.*?)(?:\s*(?:—|–|--?|\?)?\s*\d{4}-\d\d-\d\d)?\s*$/i;
const FILLER = /^\s*(-{3,})?\s*$/;

export function parseDayFile(text: string): ParsedDayFile {
  const lines = text.split(/\r*\n|\r/);
  const starts = sectionStarts(lines);
  const sections = starts.map((start, index): Section => {
    const end = endOfText(lines, starts[index + 1] ?? lines.length);
    const [, hour = '', minute, suffix = ''] = HEADING.exec(lines[start] ?? '') ?? [];
    const markdown = lines.slice(start, end).map((line) => line.trimEnd());
    const clock = `${hour.padStart(2, '0')}:${minute}`;
    return { start, end, clock, suffix: suffix.trim(), id: idBelow(lines, start), markdown: markdown.join('\n') };
  });
  const opening = lines.slice(0, starts[0]);
  const header = opening.findIndex((line) => HEADER.test(line));
  const stray = opening.findIndex((line, index) => index !== header && !FILLER.test(line));
  const project = HEADER.exec(opening[header] ?? '')?.[1] || undefined;
  return { lines, project, sections, strayLine: stray < 0 ? undefined : stray + 1 };
}

/** Where the text before line `before` ends, leaving out blank lines and rules. */
export function endOfText(lines: string[], before: number): number {
  let end = before;
  while (end > 0 && FILLER.test(lines[end - 1] ?? '')) end--;
  return end;
}

/** A section's text without its heading and id comment. */
export function bodyOf(markdown: string): string {
  const [, ...lines] = markdown.split('\n');
  const first = lines.findIndex((line) => line.trim() !== '');
  return lines
    .filter((line, index) => index !== first || !ID_COMMENT.test(line))
    .join('\n')
    .replace(/^\n+/, '');
}

/** Tells two texts apart by more than the spacing that editors and formatters change. */
export function fingerprint(markdown: string): string {
  return shortHash(markdown.replace(/\s+/g, ''));
}

function idBelow(lines: string[], heading: number): string | undefined {
  return ID_COMMENT.exec(lines.slice(heading + 1, heading + 3).find((line) => line.trim()) ?? '')?.[1];
}

function sectionStarts(lines: string[], from = 0): number[] {
  const starts: number[] = [];
  let fences = new Fences();
  let openedAt = from;
  for (let index = from; index < lines.length; index++) {
    const line = lines[index] ?? '';
    // A fence that someone left open must not hide our own entries.
    if (HEADING.test(line) && idBelow(lines, index)) fences = new Fences();
    if (!fences.open) openedAt = index;
    if (!fences.covers(line) && HEADING.test(line)) starts.push(index);
  }
  return fences.open ? [...starts, ...sectionStarts(lines, openedAt + 1)] : starts;
}
