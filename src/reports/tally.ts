import { type Tokens, tokensOf } from '../ledger/entries/entry.ts';
import type { EntryFacts } from '../ledger/entries/list.ts';
import { toDollars } from '../pricing/price.ts';
import { sum, unique } from '../system/lists.ts';
import { coveredTime, SECOND } from '../system/time.ts';
import type { Slice } from './slices.ts';

export interface Tally {
  tokens: Tokens;
  /** Without the models in `unpricedModels`. */
  costUsd: number;
  /** Agent time. Overlaps count once, so rows can add up to more than their total. */
  durationSeconds: number;
  commits: number;
  linesAdded: number;
  linesRemoved: number;
  costPerCommitUsd: number | null;
  costPer1000LinesUsd: number | null;
  /** The share of all prompt tokens that was read from the cache. */
  cacheHitRate: number | null;
  unpricedModels: string[];
}

/** Adds up usage and the commits that go with it. The two cost ratios leave out what is in no commit, and commits of unknown cost. */
export function tally(slices: Slice[], commits: EntryFacts[]): Tally {
  const total = (index: 0 | 1 | 2 | 3 | 4, of = slices): number =>
    of.reduce((all, { amounts }) => all + amounts[index], 0);
  const tokens = tokensOf(total(0), total(1), total(2), total(3));
  const keys = new Set(commits.map(({ key }) => key));
  const committed = slices.filter(({ entry }) => entry !== null && keys.has(entry));
  const committedUsd = toDollars(total(4, committed));
  const isUnpriced = committedUsd === 0 && committed.some(({ unpricedModel }) => unpricedModel);
  const known = isUnpriced ? [] : commits.filter(({ predatesUsage }) => !predatesUsage);
  const countOf = (of: EntryFacts[]): number =>
    sum(new Map(of.map(({ hash, commits = 1 }) => [hash, commits])).values());
  const addedIn = (of: EntryFacts[]): number => sum(of.map(({ added }) => added));
  const prompt = tokens.total - tokens.output;
  return {
    tokens,
    costUsd: toDollars(total(4)),
    durationSeconds: Math.round(coveredTime(slices.map(({ worked }) => worked)) / SECOND),
    commits: countOf(commits),
    linesAdded: addedIn(commits),
    linesRemoved: sum(commits.map(({ removed }) => removed)),
    costPerCommitUsd: countOf(known) > 0 ? committedUsd / countOf(known) : null,
    costPer1000LinesUsd: addedIn(known) > 0 ? (committedUsd / addedIn(known)) * 1000 : null,
    cacheHitRate: prompt > 0 ? tokens.cacheRead / prompt : null,
    unpricedModels: unique(slices.flatMap(({ unpricedModel }) => unpricedModel ?? [])).sort(),
  };
}
