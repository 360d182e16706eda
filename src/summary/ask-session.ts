import { join } from 'node:path';
import { settingsIn } from '../git/project-settings.ts';
import type { Entry } from '../ledger/entries/entry.ts';
import type { Ledger } from '../ledger/open.ts';
import { knownTree } from '../ledger/repositories/trees.ts';
import { workSession } from '../ledger/usage/work-sessions.ts';
import { chargedModel, loadPrices, toNanodollars } from '../pricing/price.ts';
import type { Settings } from '../settings/resolve.ts';
import { UserError } from '../system/errors.ts';
import { listIfPresent, statIfPresent } from '../system/files.ts';
import { asObject, asText } from '../system/json.ts';
import { claudeHome } from '../system/places.ts';
import { parsedUsage } from '../transcripts/claude/line.ts';
import { lastLineOfType } from '../transcripts/find-line.ts';
import { chooseSummariser } from './choose.ts';

/** A session, as its hook names it. */
export interface CommittingSession {
  session: string;
  transcript?: string;
  /** The subagent that made the commit, and so would be asked. */
  subagent?: string;
}

const MOST_TO_PAY = toNanodollars(0.02);
/** What being asked adds to the context, and the length of a usual answer, in tokens. */
const QUESTION = 400;
const ANSWER = 300;

/** Whether to ask a session for its commit's summary. That costs one more request of its whole context. */
export async function shouldAskSession(ledger: Ledger, entry: Entry, who: CommittingSession): Promise<boolean> {
  const tree = knownTree(ledger, entry.tree);
  const settings = settingsIn(tree, entry.details.environment);
  if (settings.WORKLOG_SUMMARY === 'session') return true;
  const transcript = who.transcript ?? findTranscript(who.session);
  const own = who.subagent && transcript?.replace(/\.jsonl$/, () => `/subagents/agent-${who.subagent}.jsonl`);
  if (priceOfAsking(own || transcript, settings) <= MOST_TO_PAY) return true;
  try {
    const sessions = [{ ...workSession(ledger, who.session), transcript }];
    const summariser = await chooseSummariser(ledger, {
      tree,
      settings,
      sessions,
      environment: entry.details.environment,
    });
    return (await summariser.account()) === undefined;
  } catch (error) {
    if (error instanceof UserError) return true;
    throw error;
  }
}

/** In nanodollars, going by the latest response. Before there is one, the context is as small as it gets. */
function priceOfAsking(transcript: string | undefined, settings: Settings): number {
  const line = transcript && lastLineOfType(transcript, 'assistant', ({ isApiErrorMessage }) => !isApiErrorMessage);
  if (!line) return 0;
  const message = asObject(line.message);
  const last = parsedUsage(message.usage);
  const prices = loadPrices(settings.WORKLOG_PRICES);
  const model = chargedModel({ model: asText(message.model) ?? '', requested: asText(line.requestedModel) }, prices);
  // What was not cached last time will not be next time either: some gateways cache nothing.
  const read = last.read + last.write5m + last.write1h;
  const next = { ...last, read, write5m: 0, write1h: QUESTION, output: ANSWER, searches: 0 };
  return prices.cost(model, Date.now(), next) ?? Infinity;
}

function findTranscript(session: string): string | undefined {
  const projects = join(claudeHome(), 'projects');
  return listIfPresent(projects)
    .map((folder) => join(projects, folder, `${session}.jsonl`))
    .find(statIfPresent);
}
