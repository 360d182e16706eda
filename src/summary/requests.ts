import { settingsIn } from '../git/project-settings.ts';
import { entriesToRender } from '../ledger/entries/due.ts';
import { replaceSummary } from '../ledger/entries/entries.ts';
import type { Entry, Summary } from '../ledger/entries/entry.ts';
import type { Ledger } from '../ledger/open.ts';
import { knownTree } from '../ledger/repositories/trees.ts';
import { sessionIdsOfEntry } from '../ledger/usage/work-sessions.ts';
import { bulletsUnder } from '../markdown/read-section.ts';
import type { Settings } from '../settings/resolve.ts';
import { groupBy, unique } from '../system/lists.ts';
import { mask } from '../system/secrets/mask.ts';
import { head, oneLine, shorten } from '../system/text.ts';
import { isTelling, openingPrompts, type PromptSource, promptSource, type SessionPrompt } from './prompts.ts';

const MOST_REQUESTS = 3;
const LONGEST_REQUEST = 300;

/** Gives each changed entry that nobody has written a Request for the prompt that began its work. */
export async function quoteRequests(ledger: Ledger): Promise<void> {
  // An entry from a day file or from an earlier version keeps the text that it was stored with.
  const entries = entriesToRender(ledger).filter(
    ({ words, needsSummary, kind, details, keptUntil }) =>
      words && !needsSummary && kind !== 'file' && !details.recorded && !keptUntil && !hasOwnRequest(words),
  );
  const changes: [key: number, from: Summary, to: Summary][] = [];
  // Settings are costly to resolve, and a backfill's entries all have the same.
  for (const group of groupBy(entries, ({ tree, details }) => JSON.stringify([tree, details.environment])).values()) {
    const [{ tree, details }] = group as [Entry];
    const settings = settingsIn(knownTree(ledger, tree), details.environment);
    const source = promptSource(ledger, settings);
    for (const entry of group) {
      const words = entry.words as Summary;
      const quoted = await withRequest(ledger, entry, words, settings, source);
      if (quoted !== words) changes.push([entry.key, words, quoted]);
    }
  }
  if (changes.length === 0) return;
  ledger.transaction(() => {
    for (const change of changes) replaceSummary(ledger, ...change);
  });
}

/** These words with the prompts that began the entry's work, unless they have a Request of their own. */
export async function withRequest(
  ledger: Ledger,
  entry: Entry,
  words: Summary,
  settings: Settings,
  source: PromptSource,
): Promise<Summary> {
  if (hasOwnRequest(words)) return words;
  const prompts = settings.WORKLOG_REQUESTS ? openingPrompts(ledger, entry, source).slice(0, MOST_REQUESTS) : [];
  const quoted = prompts.map(({ session, time }) => ({ session, time }));
  if (JSON.stringify(quoted) === JSON.stringify(words.quoted ?? [])) return words;
  // Agents delete old transcripts, and what was quoted from one stays true.
  const isUnreadable = ({ session, time }: { session: string; time: number }): boolean =>
    sessionIdsOfEntry(ledger, entry).includes(session) &&
    source.prompts(session).some((each) => each.time === time && each.read().text === '');
  if (settings.WORKLOG_REQUESTS && words.quoted?.some(isUnreadable)) return words;
  return { ...words, requests: unique(await Promise.all(prompts.map(quote))), quoted };
}

/** A session's first real prompt, masked and shortened. Undefined where prompts are kept out. */
export async function sessionRequest(ledger: Ledger, session: string, settings: Settings): Promise<string | undefined> {
  const prompts = settings.WORKLOG_REQUESTS ? promptSource(ledger, settings).prompts(session) : [];
  const first = prompts.find(isTelling) ?? prompts.find(({ read }) => read().worth !== 'noise');
  return first && quote(first);
}

function hasOwnRequest({ requests, quoted, body }: Summary): boolean {
  return (requests.length > 0 && !quoted) || bulletsUnder(body ?? '', 'request').length > 0;
}

async function quote({ read }: SessionPrompt): Promise<string> {
  return shorten(oneLine(await mask(head(read().text, 20 * LONGEST_REQUEST))), LONGEST_REQUEST);
}
