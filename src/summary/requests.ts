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
import { maskEach } from '../system/secrets/mask.ts';
import { head, oneLine, shorten } from '../system/text.ts';
import { isTelling, openingPrompts, type PromptSource, promptSource, type SessionPrompt } from './prompts.ts';

type PromptReference = Pick<SessionPrompt, 'session' | 'time'>;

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
    const renewals = ledger.snapshot(() =>
      group.flatMap((entry) => {
        const words = entry.words as Summary;
        const prompts = promptsToQuote(ledger, entry, words, settings, source);
        return prompts ? [{ key: entry.key, words, prompts }] : [];
      }),
    );
    const quotes = await quotesOf(renewals.flatMap(({ prompts }) => prompts));
    for (const { key, words, prompts } of renewals) changes.push([key, words, withQuotes(words, prompts, quotes)]);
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
  const prompts = promptsToQuote(ledger, entry, words, settings, source);
  return prompts ? withQuotes(words, prompts, await quotesOf(prompts)) : words;
}

/** A session's first real prompt, masked and shortened. Undefined where prompts are kept out. */
export async function sessionRequest(ledger: Ledger, session: string, settings: Settings): Promise<string | undefined> {
  const prompts = settings.WORKLOG_REQUESTS ? promptSource(ledger, settings).prompts(session) : [];
  const first = prompts.find(isTelling) ?? prompts.find(({ read }) => read().worth !== 'noise');
  return first && (await quotesOf([first])).get(first);
}

function hasOwnRequest({ requests, quoted, body }: Summary): boolean {
  return (requests.length > 0 && !quoted) || bulletsUnder(body ?? '', 'request').length > 0;
}

/** Undefined where the Request stays as it is. */
function promptsToQuote(
  ledger: Ledger,
  entry: Entry,
  words: Summary,
  settings: Settings,
  source: PromptSource,
): SessionPrompt[] | undefined {
  if (hasOwnRequest(words)) return undefined;
  const prompts = settings.WORKLOG_REQUESTS ? openingPrompts(ledger, entry, source).slice(0, MOST_REQUESTS) : [];
  if (JSON.stringify(prompts.map(referenceTo)) === JSON.stringify(words.quoted ?? [])) return undefined;
  // Agents delete old transcripts, and what was quoted from one stays true.
  const isUnreadable = ({ session, time }: PromptReference): boolean =>
    sessionIdsOfEntry(ledger, entry).includes(session) &&
    source.prompts(session).some((each) => each.time === time && each.read().text === '');
  return settings.WORKLOG_REQUESTS && words.quoted?.some(isUnreadable) ? undefined : prompts;
}

/** Masked and shortened. */
async function quotesOf(prompts: SessionPrompt[]): Promise<Map<SessionPrompt, string>> {
  const masked = await maskEach(prompts.map(({ read }) => head(read().text, 20 * LONGEST_REQUEST)));
  return new Map(prompts.map((prompt, index) => [prompt, shorten(oneLine(masked[index] ?? ''), LONGEST_REQUEST)]));
}

function withQuotes(words: Summary, prompts: SessionPrompt[], quotes: Map<SessionPrompt, string>): Summary {
  const requests = unique(prompts.map((prompt) => quotes.get(prompt) ?? ''));
  return { ...words, requests, quoted: prompts.map(referenceTo) };
}

function referenceTo({ session, time }: PromptReference): PromptReference {
  return { session, time };
}
