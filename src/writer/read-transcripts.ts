import { settingsIn } from '../git/project-settings.ts';
import { environmentsToAttribute } from '../ledger/entries/due.ts';
import type { Ledger } from '../ledger/open.ts';
import { ingestTranscripts, type Progress } from '../ledger/usage/ingest.ts';
import { loadPrices, type Prices } from '../pricing/price.ts';
import { readScope } from '../settings/scope.ts';
import type { Unreadable } from '../transcripts/walk.ts';

/** Stores what is new in the agents' transcripts. Returns those that could not be read. */
export function readTranscripts(ledger: Ledger, onProgress?: Progress): Promise<Unreadable[]> {
  // Agents may keep their sessions where only the environment of a commit, or that of the install, says.
  const environments = [
    process.env,
    { CLAUDE_CONFIG_DIR: readScope().claudeConfigDir },
    ...environmentsToAttribute(ledger),
  ];
  return ingestTranscripts(ledger, { prices: currentPrices(), environments, onProgress });
}

export function currentPrices(): Prices {
  return loadPrices(settingsIn(undefined).WORKLOG_PRICES);
}
