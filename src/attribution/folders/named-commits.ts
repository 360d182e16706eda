import { presentHashes, subjectsBetween } from '../../git/named-commits.ts';
import { remoteName } from '../../git/remote-name.ts';
import { subjectDigest } from '../../ledger/links/evidence.ts';
import { callsOfSessions } from '../../ledger/links/stored-facts.ts';
import type { Ledger } from '../../ledger/open.ts';
import { transcriptNamedAfter, type Visit } from '../../ledger/repositories/folders.ts';
import type { Repository } from '../../ledger/repositories/repositories.ts';
import { groupBy, unique } from '../../system/lists.ts';
import { MINUTE } from '../../system/time.ts';
import { type Checkout, codexCheckout } from '../../transcripts/codex/checkout.ts';
import type { Claim } from './claim-folder.ts';

/** How far a commit's date may be from the call that made it. */
const NEAR = 10 * MINUTE;

/** What one session's transcript says about the repository that it was in. */
interface Clues extends Omit<Claim, 'repo'>, Checkout {
  hashes: string[];
  subjects: { digest: string; time: number }[];
}

/** For each folder, the repository that fits the most of what its sessions said. Two git calls for each repository. */
export function ownersByNamedCommits(ledger: Ledger, visits: Visit[], repositories: Repository[]): Claim[] {
  const clues = cluesOf(ledger, visits);
  const hashes = unique(clues.flatMap((each) => each.hashes));
  const times = clues.flatMap(({ subjects }) => subjects.map(({ time }) => time)).sort((a, b) => a - b);
  const fits = repositories.flatMap((repository) => {
    const present = presentHashes(repository.commonDir, hashes);
    const made = times[0] ? subjectsBetween(repository.commonDir, times[0] - NEAR, (times.at(-1) ?? 0) + NEAR) : [];
    const madeAt = groupBy(made, ({ subject }) => subjectDigest(subject));
    const isMade = ({ digest, time }: Clues['subjects'][number]): boolean =>
      madeAt.get(digest)?.some((commit) => Math.abs(commit.authoredAt - time) < NEAR) ?? false;
    return clues.map((each) => {
      const named = each.hashes.filter((hash) => present.has(hash)).length + each.subjects.filter(isMade).length;
      return { clues: each, repo: repository.path, weight: named + likeness(each, repository, named) };
    });
  });
  const fitting = fits.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
  return [...groupBy(fitting, ({ clues }) => clues.folder).values()].flatMap(([best, ...others]) => {
    const isNameOnly = best !== undefined && best.weight < 1;
    if (!best || (isNameOnly && others.some(({ repo }) => repo !== best.repo))) return [];
    const first = Math.min(best.clues.time, ...others.map(({ clues }) => clues.time));
    return [{ folder: best.clues.folder, session: best.clues.session, time: first, repo: best.repo }];
  });
}

/** The remote counts like a commit. The name that Codex gave a work tree decides between clones, or if nothing else can. */
function likeness({ folder, remote, hashes }: Clues, repository: Repository, named: number): number {
  const sharesRemote = remote !== undefined && remoteName(remote) === repository.remote;
  const sharesName = /\/\.?codex[^/]*\/worktrees\/[^/]+\/([^/]+)/.exec(folder)?.[1] === repository.name;
  const isContradicted = named === 0 && !sharesRemote && (remote !== undefined || hashes.length > 0);
  return Number(sharesRemote) + (sharesName && !isContradicted ? 0.5 : 0);
}

function cluesOf(ledger: Ledger, visits: Visit[]): Clues[] {
  const sessions = unique(visits.map(([, session]) => session));
  const calls = groupBy(callsOfSessions(ledger, sessions), ([session]) => session);
  return visits.map(([folder, session, agent, first, last]) => {
    const own = (calls.get(session) ?? []).filter(([, time]) => time > first - MINUTE && time < last + NEAR);
    const transcript = agent === 'codex' ? transcriptNamedAfter(ledger, agent, session) : undefined;
    const checkout = transcript ? codexCheckout(transcript, folder) : {};
    return {
      ...checkout,
      folder,
      session,
      time: first,
      hashes: [...own.map(([, , hash]) => hash), checkout.commit ?? ''].filter(Boolean),
      subjects: own.flatMap(([, time, , digest]) => (digest ? [{ digest, time }] : [])),
    };
  });
}
