import { memoize, sum } from './lists.ts';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** From `start` up to but not including `end`, in milliseconds since the epoch. */
export type Interval = [start: number, end: number];

export const ALL_TIME: Interval = [0, Number.MAX_SAFE_INTEGER];

/** Minutes east of UTC in the local time zone at that moment. */
export function localOffset(time: number): number {
  return -new Date(time).getTimezoneOffset() || 0;
}

/** Such as `2026-12-20T14:30:05+09:00`. */
export function isoTime(time: number, offset: number = localOffset(time)): string {
  const clock = new Date(time + offset * MINUTE).toISOString().slice(0, 19);
  const zone = new Date(Math.abs(offset) * MINUTE).toISOString().slice(11, 16);
  return `${clock}${offset < 0 ? '-' : '+'}${zone}`;
}

// Formatting a date is slow, and a report names the same few days thousands of times.
const nameOfDay = memoize((days: number) => new Date(days * DAY).toISOString().slice(0, 10));

export function dayOf(time: number, offset: number = localOffset(time)): string {
  return nameOfDay(Math.floor((time + offset * MINUTE) / DAY));
}

export function clockOf(time: number, offset?: number): string {
  return isoTime(time, offset).slice(11, 16);
}

/** The moment at which the local clock shows this day and time. */
export function localTime(day: string, clock = '00:00'): number {
  return new Date(`${day}T${clock}:00`).getTime();
}

export function isDay(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;
}

export function addDays(day: string, count: number): string {
  return nameOfDay(Date.parse(day) / DAY + count);
}

/** 0 for Monday, 6 for Sunday. */
export function weekdayOf(day: string): number {
  return (new Date(day).getUTCDay() + 6) % 7;
}

export function mondayOf(day: string): string {
  return addDays(day, -weekdayOf(day));
}

export function firstOfMonth(day: string, monthsLater = 0): string {
  const date = new Date(`${day.slice(0, 7)}-01`);
  date.setUTCMonth(date.getUTCMonth() + monthsLater);
  return date.toISOString().slice(0, 10);
}

/** Every day from `first` to `last`. */
export function daysFrom(first: string, last: string): string[] {
  const length = Math.max(0, (Date.parse(last) - Date.parse(first)) / DAY + 1);
  return Array.from({ length }, (_, index) => addDays(first, index));
}

/** The same time, in order and without overlaps. */
export function mergeIntervals(intervals: Interval[]): Interval[] {
  const merged: Interval[] = [];
  for (const [start, end] of intervals.toSorted((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else merged.push([start, end]);
  }
  return merged;
}

/** Milliseconds covered by all the intervals in these lists, with overlaps counted once. */
export function coveredTime(lists: Interval[][]): number {
  // Starts and ends can be sorted apart without changing what is covered, and typed arrays sort several times faster.
  const count = sum(lists.map((list) => list.length));
  const starts = new Float64Array(count);
  const ends = new Float64Array(count);
  let next = 0;
  for (const list of lists) {
    for (const interval of list) {
      starts[next] = interval[0];
      ends[next++] = interval[1];
    }
  }
  starts.sort();
  ends.sort();
  let covered = 0;
  let reached = 0;
  for (let index = 0; index < count; index++) {
    const end = ends[index] as number;
    covered += end - Math.max(starts[index] as number, reached);
    reached = end;
  }
  return covered;
}
