import { commonText } from '../messages/common.ts';
import { UsageError } from '../system/errors.ts';
import { ALL_TIME, addDays, dayOf, firstOfMonth, type Interval, isDay, localTime, mondayOf } from '../system/time.ts';

/** Dates as the user gives them. Both ends are included. */
export interface Period {
  since?: string;
  until?: string;
}

/** The first and last day that a date or a word stands for. */
export function daysMeant(text: string, today: string = dayOf(Date.now())): [first: string, last: string] {
  const word = text.trim().toLowerCase();
  const [, count, unit] = /^([1-9]\d{0,3})([dw])$/.exec(word) ?? [];
  const week = (monday: string): [string, string] => [monday, addDays(monday, 6)];
  const month = (first: string): [string, string] => [first, addDays(firstOfMonth(first, 1), -1)];
  const day = (only: string): [string, string] => [only, only];
  if (count) return day(addDays(today, 1 - Number(count) * (unit === 'w' ? 7 : 1)));
  if (isDay(word)) return day(word);
  if (isDay(`${word}-01`)) return month(`${word}-01`);
  if (word === 'today' || word === 'yesterday') return day(addDays(today, word === 'today' ? 0 : -1));
  if (word === 'this-week' || word === 'last-week')
    return week(addDays(mondayOf(today), word === 'this-week' ? 0 : -7));
  if (word === 'this-month' || word === 'last-month') return month(firstOfMonth(today, word === 'this-month' ? 0 : -1));
  throw new UsageError(commonText.badDate(text));
}

/** For a word that is a period by itself, not one end of one: there `7d` reaches up to today. */
export function daysCovered(text: string, today: string = dayOf(Date.now())): [first: string, last: string] {
  const [first, last] = daysMeant(text, today);
  return [first, /^\s*\d+[dw]\s*$/i.test(text) ? today : last];
}

/** The same, but a period that is under way ends today. */
export function daysSoFar(text: string, today: string): [first: string, last: string] {
  const [first, last] = daysCovered(text, today);
  return [first, first <= today && last > today ? today : last];
}

export function intervalOf({ since, until }: Period): Interval {
  const start = since === undefined ? ALL_TIME[0] : localTime(daysMeant(since)[0]);
  const end = until === undefined ? ALL_TIME[1] : localTime(addDays(daysMeant(until)[1], 1));
  if (start >= end) throw new UsageError(commonText.backwardsPeriod(since ?? '', until ?? ''));
  return [start, end];
}
