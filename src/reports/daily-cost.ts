import type { Ledger } from '../ledger/open.ts';
import { toDollars } from '../pricing/price.ts';
import { groupBy } from '../system/lists.ts';
import { dayOf, daysFrom } from '../system/time.ts';
import { costOf, readSlices, type Slice, type SliceFilter } from './slices.ts';

const MOST_SERIES = 6;

export interface DailyCost {
  days: string[];
  /** Dollars for each day. The name is null for the series that gathers all the smaller ones. */
  series: { name: string | null; values: number[] }[];
}

/** The rows of a report by day, each divided by project or by model. */
export function dailyCost(ledger: Ledger, filter: SliceFilter): Record<'project' | 'model', DailyCost> {
  const slices = readSlices(ledger, filter, 'dayAndModel');
  const timeOf = ({ value }: Slice): number => Number.parseInt(String(value), 10);
  const first = filter.interval[0] || slices.reduce((time, slice) => Math.min(time, timeOf(slice)), Date.now());
  const last = slices.reduce(
    (time, slice) => Math.max(time, timeOf(slice)),
    Math.min(Date.now(), filter.interval[1] - 1),
  );
  const days = daysFrom(dayOf(first), dayOf(last));
  const split = (nameOf: (slice: Slice) => string): DailyCost => {
    const ranked: [string | null, Slice[]][] = [...groupBy(slices, nameOf)].sort(
      ([, a], [, b]) => costOf(b) - costOf(a),
    );
    if (ranked.length > MOST_SERIES) ranked.push([null, ranked.splice(MOST_SERIES - 1).flatMap(([, own]) => own)]);
    const series = ranked.map(([name, own]) => {
      const byDay = groupBy(own, (slice) => dayOf(timeOf(slice)));
      return { name, values: days.map((day) => toDollars(costOf(byDay.get(day) ?? []))) };
    });
    return { days, series };
  };
  return { project: split(({ project }) => project), model: split(({ value }) => String(value).replace(/^\d+ /, '')) };
}
