import type { Progress } from '../ledger/ingest.ts';
import { type Ledger, withLedger } from '../ledger/open.ts';
import { commonText } from '../messages/common.ts';
import { settle } from '../writer/settle.ts';

export interface Watcher {
  onProgress?: Progress;
  /** Gets each thing that could not be read, and so is missing from the result. */
  onProblem?: (message: string) => void;
}

/** Runs a view on the ledger, after reading what is new in the transcripts. */
export function withFreshLedger<T>(
  view: (ledger: Ledger) => T | Promise<T>,
  { onProgress, onProblem }: Watcher = {},
): Promise<T> {
  return withLedger(async (ledger) => {
    for (const { path, cause } of await settle(ledger, onProgress))
      onProblem?.(commonText.unreadableTranscript(path, cause));
    return view(ledger);
  });
}
