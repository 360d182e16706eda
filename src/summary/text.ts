import type { Entry, Summary } from '../ledger/entries/entry.ts';
import { bulletsUnder } from '../markdown/read-section.ts';
import { ENTRY_TEXT } from '../messages/entry.ts';
import { asObject, asText, isObject, parseJson } from '../system/json.ts';
import { mask, maskEach } from '../system/secrets/mask.ts';
import { maskPath } from '../system/secrets/patterns.ts';
import { oneLine, shorten } from '../system/text.ts';

const MOST_BULLETS = 12;
const TRAILER = /^(Co-Authored-By|Signed-off-by|Reviewed-by|Change-Id):|Generated with \[Claude Code\]/i;

/** The words of an `(auto)` entry: the commit's message and its diffstat. */
export function autoSummary({ details, added, removed }: Pick<Entry, 'details' | 'added' | 'removed'>): Summary {
  const paragraphs = details.message.split(/\n\s*\n|\n(?=\s*[-*] )/).map((text) => oneLine(text).replace(/^[-*] /, ''));
  const said = paragraphs.filter((text) => text && !TRAILER.test(text)).slice(0, MOST_BULLETS);
  const diffstat = ENTRY_TEXT[details.language].diffstat(details.fileCount, added, removed);
  return { auto: true, title: details.subject || diffstat, requests: [], summary: [...said, diffstat], notes: [] };
}

/** The words in the summariser's reply, or undefined when it talks nonsense. */
export function summaryInReply(reply: string): Summary | undefined {
  const json = parseJson(reply.slice(reply.indexOf('{'), reply.lastIndexOf('}') + 1));
  // Models sometimes answer in the day file's own form instead.
  const fields = isObject(json)
    ? json
    : {
        request: bulletsUnder(reply, 'request'),
        summary: bulletsUnder(reply, 'summary'),
        files: bulletsUnder(reply, 'files'),
      };
  const summary = bullets(fields.summary);
  if (summary.length === 0) return undefined;
  const title = asText(fields.title)?.trim() || (summary[0] ?? '');
  return {
    auto: false,
    title,
    requests: bullets(fields.request ?? fields.requests),
    summary,
    notes: notesIn(fields.files),
  };
}

/** Splits `PATH: note`. */
export function parseNote(text: string): [path: string, note: string] {
  const [, path = text, note = ''] = /^`(.+?)`:?\s*(.*)$/s.exec(text) ?? /^(.+?):(?:\s+(.*))?$/s.exec(text) ?? [];
  return [path.trim().replace(/^\.\//, ''), note];
}

/** Keeps a model's words to the size of an entry. Call it after masking. */
export function trimmed(words: Summary): Summary {
  const cut = (text: string): string => shorten(oneLine(text), 600);
  return {
    ...words,
    requests: words.requests.map(cut),
    summary: words.summary.map(cut),
    notes: words.notes.map(([path, note]) => [path, cut(note)]),
  };
}

function bullets(value: unknown): string[] {
  return [value]
    .flat()
    .flatMap((item) => asText(item)?.trim() || [])
    .slice(0, MOST_BULLETS);
}

function notesIn(files: unknown): Summary['notes'] {
  if (!Array.isArray(files)) return Object.entries(asObject(files)).map(([path, note]) => [path, asText(note) ?? '']);
  return files.map((file) =>
    typeof file === 'string' ? parseNote(file) : [asText(asObject(file).path) ?? '', asText(asObject(file).note) ?? ''],
  );
}

export async function maskSummary(words: Summary): Promise<Summary> {
  return {
    auto: words.auto,
    title: await mask(words.title),
    requests: await maskEach(words.requests),
    summary: await maskEach(words.summary),
    notes: await Promise.all(words.notes.map(maskNote)),
    body: words.body === undefined ? undefined : await mask(words.body),
  };
}

async function maskNote([path, note]: [string, string]): Promise<[string, string]> {
  return [maskPath(path), await mask(note)];
}
