import { notLoggedNotice } from '../git/not-logged.ts';
import { findWorkTree, requireWorkTree } from '../git/work-tree.ts';
import { checkLedger, getFact, type Ledger, withLedger } from '../ledger/open.ts';
import { prune } from '../ledger/prune.ts';
import { commonText } from '../messages/common.ts';
import { shownCost } from '../messages/cost.ts';
import { repositoryText } from '../messages/repositories.ts';
import { reportText } from '../messages/views/reports.ts';
import { writerText } from '../messages/writer.ts';
import { restoreDayFiles } from '../outputs/day-files/restore.ts';
import { toDollars } from '../pricing/price.ts';
import { listEntries } from '../reports/entries.ts';
import { daysMeant, intervalOf } from '../reports/period.ts';
import { withFreshLedger } from '../reports/refresh.ts';
import { selectedTree } from '../reports/selection.ts';
import { isSkippedAsTemporary } from '../settings/scope.ts';
import { decodeUnicodeOrKorean } from '../system/encoding.ts';
import { UsageError } from '../system/errors.ts';
import { isOnCopy } from '../system/sandbox.ts';
import { oneLine } from '../system/text.ts';
import { isoTime } from '../system/time.ts';
import { type BackfillOptions, backfill } from '../writer/backfill.ts';
import { runWriter } from '../writer/run-writer.ts';
import { leaveWrite } from '../writer/sandbox.ts';
import { discardWaiting, waitingWork } from '../writer/waiting.ts';
import { LONGEST_ENTRY, writeEntry } from '../writer/write-entry.ts';
import { print, printJson, readingProgress, readStdin, say, showProgress, warn, watcher } from './output.ts';

interface WriteOptions {
  commit?: string;
  title?: string;
  request?: string[];
  summary?: string[];
  file?: string[];
  json?: boolean;
}

interface DryRun {
  dryRun?: boolean;
  json?: boolean;
}

export async function write(
  source: string | undefined,
  { commit, title, request, summary, file, json }: WriteOptions,
): Promise<void> {
  if (source !== undefined && source !== '-') throw new UsageError(writerText.readsNoFile(source));
  if (source && (request ?? summary ?? file)) throw new UsageError(writerText.flagsAndStdin());
  const markdown = source && (await readMarkdown());
  const session = process.env.CLAUDE_CODE_SESSION_ID || undefined;
  await withLedger(async (ledger) => {
    const given = { cwd: process.cwd(), commit, session, title, requests: request, summary, files: file, markdown };
    const { entry, problem } = await writeEntry(ledger, given);
    if (isOnCopy()) leaveWrite(ledger, given, entry);
    if (json) printJson(listEntries(ledger, { all: true, id: entry.id })[0]);
    else print(entry.markdown);
    say(isOnCopy() ? repositoryText.leftInSandbox(entry.id) : writerText.written(entry.id));
    if (problem) warn(`${writerText.waiting(1, problem)}\n${writerText.thenFlush()}`);
  });
}

async function readMarkdown(): Promise<string> {
  // No character takes more than four bytes.
  const most = 4 * LONGEST_ENTRY;
  const bytes = await readStdin(most);
  if (bytes.length > most) throw new UsageError(writerText.tooLong(LONGEST_ENTRY));
  const decoded = await decodeUnicodeOrKorean(bytes);
  if (!decoded) throw new UsageError(writerText.unknownEncoding('stdin'));
  return decoded.text;
}

export async function flush({ discard, restore }: { discard?: boolean; restore?: string }): Promise<void> {
  const began = Date.now();
  await withLedger(async (ledger) => {
    checkLedger(ledger);
    const kept = getFact<string>(ledger, 'damaged');
    if (kept && (getFact<number>(ledger, 'createdAt') ?? 0) >= began) warn(commonText.damagedLedger(kept));
    const here = findWorkTree(process.cwd());
    if (restore) restoreDayFiles(ledger, requireWorkTree(process.cwd()), intervalOf({ since: restore })[0]);
    const { stuckMarkers, unreadable } = await runWriter(ledger, {
      catchUp: here ? [here] : [],
      now: true,
      onProgress: readingProgress,
    });
    for (const { path, cause } of unreadable) warn(commonText.unreadableTranscript(path, cause));
    const notLogged = notLoggedNotice(here);
    if (notLogged) warn(notLogged);
    if (discard) say(writerText.discarded(discardWaiting(ledger)));
    else if (!reportWaiting(ledger, stuckMarkers)) say(writerText.nothingLeft());
    else process.exitCode = 1;
  });
}

export async function backfillCommand({
  since,
  all,
  summarise,
  dryRun,
  json,
}: DryRun & { since?: string; all?: boolean; summarise?: boolean }): Promise<void> {
  const options: BackfillOptions = {
    ...{ tree: selectedTree({ all }), since: intervalOf({ since })[0], summarise, dryRun, onProblem: warn },
    onProgress: (done, total) => showProgress(writerText.backfilling(done, total)),
  };
  if (options.tree && isSkippedAsTemporary(options.tree.repo)) {
    warn(notLoggedNotice(options.tree) ?? '');
    return json ? printJson({ commits: [], costUsd: dryRun ? null : 0, unpricedModels: [] }) : undefined;
  }
  await withFreshLedger(async (ledger) => {
    const { commits, own, cost, unpricedModels, resummarised } = await backfill(ledger, options);
    const listed = commits.map(({ commit, tree, time }) => ({
      commit: commit.hash,
      project: tree.project,
      time: isoTime(time),
      subject: oneLine(commit.subject),
    }));
    const total = { costUsd: dryRun ? null : toDollars(cost), unpricedModels };
    if (json) printJson({ commits: listed, ...total });
    else if (dryRun)
      for (const each of listed)
        print(`${each.commit.slice(0, 7)}  ${each.time.slice(0, 10)}  ${oneLine(each.project)}  ${each.subject}`);
    if (commits.length === 0) say(own > 0 ? writerText.allLogged() : writerText.onlyOwnCommits());
    else if (dryRun) say(writerText.wouldBackfill(commits.length));
    else say(writerText.backfilled(commits.length, shownCost(total)));
    if (resummarised > 0) say(writerText.resummarised(resummarised, dryRun === true));
    if (!dryRun) reportWaiting(ledger);
  }, watcher);
}

export async function pruneCommand({ before, dryRun = false, json }: DryRun & { before: string }): Promise<void> {
  const [time] = intervalOf({ since: before });
  const pruned = await withFreshLedger((ledger) => prune(ledger, Math.min(time, Date.now()), dryRun), watcher);
  if (json) printJson(pruned);
  else print(reportText.pruned(pruned.entries, pruned.responses, daysMeant(before)[0]));
  if (dryRun) say(reportText.dryRun());
}

/** Says what waits and why. False when nothing does. */
export function reportWaiting(ledger: Ledger, stuckMarkers?: string[]): boolean {
  const waiting = waitingWork(ledger, stuckMarkers);
  for (const { count, cause } of waiting) warn(writerText.waiting(count, cause));
  if (waiting.length > 0) say(writerText.thenFlush());
  return waiting.length > 0;
}
