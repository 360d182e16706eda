import { join } from 'node:path';
import { DAY_FILE_FOLDER } from '../../git/commits.ts';
import { readHeading } from '../../markdown/heading.ts';
import { endOfText, type ParsedDayFile, parseDayFile, type Section } from '../../markdown/sections.ts';
import { dayFileText } from '../../messages/day-files.ts';
import { writerText } from '../../messages/writer.ts';
import { type DecodedText, decodeUnicodeOrKorean } from '../../system/encoding.ts';
import { UserError } from '../../system/errors.ts';
import { listIfPresent, lstatIfPresent, readIfPresent } from '../../system/files.ts';
import { groupBy } from '../../system/lists.ts';
import { oneLine } from '../../system/text.ts';
import { isDay } from '../../system/time.ts';

type NewSection = Pick<Section, 'markdown' | 'clock'>;

const SEPARATOR = ['', '---', ''];
const MOST_MEGABYTES = 5;
const MOST_LINES = 100_000;
const MOST_ENTRIES = 2000;

/** The `.worklogs` of a work tree. A symlink is refused: a cloned repository could point it anywhere. */
export function dayFileFolder(root: string): string {
  const folder = join(root, DAY_FILE_FOLDER);
  if (lstatIfPresent(folder)?.isDirectory() === false) throw new UserError(writerText.notPlain(folder));
  return folder;
}

/** The days that have a file in this folder, oldest first. */
export function daysIn(folder: string): string[] {
  return listIfPresent(folder)
    .filter((name) => name.endsWith('.md') && isDay(name.slice(0, -3)))
    .map((name) => name.slice(0, -3))
    .sort();
}

/** A missing file reads as an empty one. */
export async function readDayFile(path: string): Promise<DecodedText> {
  const stats = lstatIfPresent(path);
  if (stats?.isFile() === false) throw new UserError(writerText.notPlain(path));
  if ((stats?.size ?? 0) > MOST_MEGABYTES * 1e6) throw tooLarge(path);
  const decoded = await decodeUnicodeOrKorean(readIfPresent(path) ?? Buffer.alloc(0));
  if (!decoded) throw new UserError(writerText.unknownEncoding(path));
  const lines = decoded.text.split(/\r\n?|\n/, MOST_LINES + 1);
  if (lines.length > MOST_LINES || lines.filter(readHeading).length > MOST_ENTRIES) throw tooLarge(path);
  return decoded;
}

function tooLarge(path: string): UserError {
  return new UserError(dayFileText.tooLarge(path, MOST_MEGABYTES, MOST_LINES, MOST_ENTRIES));
}

/** A day file's text, changed one section at a time. Everything else in it stays as it is. */
export class DayFile {
  private parsed: ParsedDayFile;
  private readonly newline: string;

  constructor(text: string, project: string, day: string) {
    this.newline = text.includes('\r\n') ? '\r\n' : '\n';
    this.parsed = parseDayFile(text.trim() ? text : `# Worklog: ${oneLine(project)} — ${day}\n`);
  }

  get sections(): Section[] {
    return this.parsed.sections;
  }

  /** Adds sections in the order of time, each after any others of its minute. */
  insert(added: NewSection[]): void {
    if (added.length === 0) return;
    const { lines, sections } = this.parsed;
    const inOrder = added.toSorted((a, b) => Number(a.clock > b.clock) - Number(a.clock < b.clock));
    const nextAfter = ({ clock }: NewSection): Section | undefined =>
      sections[sections.findLastIndex((section) => section.clock <= clock) + 1];
    let changed = lines;
    // From the bottom up, so that the line numbers of the others stay true.
    for (const [next, group] of [...groupBy(inOrder, nextAfter)].reverse()) {
      const text = group.map(({ markdown }) => markdown).join(`\n${SEPARATOR.join('\n')}\n`);
      changed = next
        ? changed.toSpliced(next.start, 0, text, ...SEPARATOR)
        : [...changed.slice(0, endOfText(lines, lines.length)), ...SEPARATOR, text, ''];
    }
    this.parsed = parseDayFile(changed.join('\n'));
  }

  replace({ start, end }: Section, markdown: string): void {
    this.splice(start, end, [markdown]);
  }

  remove({ start, end }: Section): void {
    this.splice(endOfText(this.parsed.lines, start), end, []);
  }

  toString(): string {
    return this.parsed.lines.join(this.newline);
  }

  private splice(start: number, end: number, lines: string[]): void {
    this.parsed = parseDayFile(this.parsed.lines.toSpliced(start, end - start, ...lines).join('\n'));
  }
}
