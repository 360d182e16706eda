import type { Sighting } from '../../ledger/sharing/team-overlaps.ts';
import type { Reported } from '../../ledger/sharing/team-records.ts';
import { chunks, groupBy } from '../../system/lists.ts';

type Seen = Omit<Sighting, 'key' | 'counted'>;

const MOST_COMPARED = 2000;

/**
 * How much of each line counts, where several machines have read the same session: its folder is synced, or it was
 * resumed elsewhere. A stretch of the session counts for one writer, and rather in an entry than in none.
 */
export function countOnce<S extends Seen>(sightings: S[]): Map<S, Reported> {
  const counted = new Map<S, Reported>();
  for (const same of groupsOf(sightings)) {
    const earlier: { line: S; takenFrom: Set<string> }[] = [];
    for (const line of inPrecedence(same)) {
      const others = earlier.filter((other) => other.line.writer !== line.writer && overlaps(other.line, line));
      let rest = line.reported;
      for (const { line: other, takenFrom } of others) {
        // A writer has each response once, so another's line is taken from only one of its own.
        if (takenFrom.has(line.writer)) continue;
        if (contains(line, other)) takenFrom.add(line.writer);
        rest = minus(rest, counted.get(other) ?? other.reported, shareWithin(other, line));
      }
      counted.set(
        line,
        isCovered(
          line,
          others.map((other) => other.line),
        )
          ? minus(rest, rest, 1)
          : rest,
      );
      earlier.push({ line, takenFrom: new Set() });
    }
  }
  return counted;
}

/** Each line is compared with all of its group, so a session with absurdly many is cut into stretches. */
function groupsOf<S extends Seen>(sightings: S[]): S[][] {
  return [...groupBy(sightings, ({ session, model }) => `${session} ${model}`).values()].flatMap((lines) => {
    const inOrder = lines.toSorted((a, b) => a.first - b.first);
    return chunks(inOrder, MOST_COMPARED);
  });
}

/**
 * Lines in entries come first, the shortest first, so that each entry keeps what is its own. For the rest, the writer
 * that has seen the most decides. The order is the same on every machine.
 */
function inPrecedence<S extends Seen>(lines: S[]): S[] {
  const reach = new Map(lines.toSorted((a, b) => a.last - b.last).map(({ writer, last }) => [writer, last]));
  const rank = ({ isInEntry, first, last, writer }: Seen): number =>
    isInEntry ? last - first : -(reach.get(writer) ?? 0);
  const byWriter = (a: Seen, b: Seen): number => (a.writer < b.writer ? -1 : Number(a.writer > b.writer));
  return lines.toSorted(
    (a, b) => b.isInEntry - a.isInEntry || rank(a) - rank(b) || byWriter(a, b) || a.first - b.first,
  );
}

/** A line that begins and ends within lines that reach beyond it has seen nothing that their writers have not. */
function isCovered(line: Seen, others: Seen[]): boolean {
  const isSeen = (time: number): boolean => others.some(({ first, last }) => first <= time && time <= last);
  return others.some((other) => !contains(line, other)) && isSeen(line.first) && isSeen(line.last);
}

/** Exact for a line that lies wholly within, and otherwise an estimate by time. */
function shareWithin(part: Seen, line: Seen): number {
  if (contains(line, part)) return 1;
  return (Math.min(part.last, line.last) - Math.max(part.first, line.first)) / (part.last - part.first);
}

function minus(amounts: Reported, taken: Reported, share: number): Reported {
  return amounts.map((amount, index) => Math.max(0, amount - Math.round((taken[index] ?? 0) * share))) as Reported;
}

function overlaps(a: Seen, b: Seen): boolean {
  return a.first <= b.last && b.first <= a.last;
}

function contains(outer: Seen, inner: Seen): boolean {
  return outer.first <= inner.first && inner.last <= outer.last;
}
