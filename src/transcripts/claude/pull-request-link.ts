import type { PullRequestLink } from '../records.ts';
import type { Line } from './line.ts';

/** Reads a `pr-link` line. `session` and `time` stand in for fields that it lacks. */
export function pullRequestLinkOf(line: Line, session: string, time: number): PullRequestLink | undefined {
  const url = /^\w+:\/\/[^/]+\/(.+?)\/(?:pull|-\/merge_requests|pull-requests)\/(\d+)/.exec(line.prUrl ?? '');
  const number = Number(line.prNumber ?? url?.[2]);
  if (!Number.isSafeInteger(number) || number < 1) return undefined;
  return {
    session: line.session ?? session,
    time: line.time ?? time,
    repository: line.prRepository ?? url?.[1] ?? '',
    number,
  };
}
