import { emptyEntriesReadyToRender, entriesReadyToRender, isAnyReadyToRender } from '../ledger/entries/due.ts';
import { type Rendered, setAllRendered } from '../ledger/entries/entries.ts';
import type { Entry, Figures } from '../ledger/entries/entry.ts';
import { countedFigures } from '../ledger/entries/figures.ts';
import { staleOutputs } from '../ledger/entries/outputs.ts';
import type { Ledger } from '../ledger/open.ts';
import { oneLine, shorten } from '../system/text.ts';
import { publishDayFiles } from './day-files/publish.ts';
import { renderEntry } from './render.ts';
import { countedElsewhere } from './why-empty.ts';

const LONGEST_TITLE = 200;

/** Gives the changed entries their text, writes it to the day files and queues it for Notion. */
export async function publishEntries(ledger: Ledger): Promise<void> {
  renderChanged(ledger);
  await publishDayFiles(ledger);
}

/** Sends what is queued for Notion. With `now` it waits for other senders, and not for back-off. */
export async function sendQueuedToNotion(ledger: Ledger, now: boolean): Promise<void> {
  if (staleOutputs(ledger, 'notion').length === 0) return;
  const { publishToNotion } = await import('./notion/publish.ts');
  await publishToNotion(ledger, { now });
}

/** Gives each changed entry that has its responses and its summary a new text. */
export function renderChanged(ledger: Ledger): void {
  if (!isAnyReadyToRender(ledger)) return;
  // This may ask git, so it comes before the transaction.
  const elsewhere = countedElsewhere(ledger, emptyEntriesReadyToRender(ledger));
  ledger.transaction(() => {
    const rendered = entriesReadyToRender(ledger).map((entry): [number, Rendered] => {
      const figures = fuller(countedFigures(ledger, entry.key), entry);
      const title = shorten(oneLine(entry.words.title), LONGEST_TITLE);
      const markdown = renderEntry(
        entry,
        entry.words,
        figures,
        elsewhere.has(entry.key) ? 'countedElsewhere' : 'noWork',
      );
      return [entry.key, { title, markdown, figures }];
    });
    setAllRendered(ledger, rendered);
  });
}

/** A rebuilt entry keeps its day file's figures where the transcripts no longer add up to them. */
function fuller(counted: Figures, { details: { recorded } }: Entry): Figures {
  return recorded && (recorded.tokens?.total ?? 0) > (counted.tokens?.total ?? 0) ? recorded : counted;
}
