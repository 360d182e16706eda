import { timeSpan } from '../../messages/figures.ts';
import { currentLanguage } from '../../messages/language.ts';
import { memoize } from '../../system/lists.ts';

// Making a formatter takes far longer than using it, and the calendar names 150 days.
const formatter = memoize((key: string) => new Intl.DateTimeFormat(...(JSON.parse(key) as [string, object])));

export function dayName(day: string, options: Intl.DateTimeFormatOptions = { month: 'short', day: 'numeric' }): string {
  return formatter(JSON.stringify([currentLanguage(), { ...options, timeZone: 'UTC' }])).format(new Date(day));
}

/** A time span that leaves out seconds once there are minutes. */
export function roughSpan(seconds: number): string {
  return timeSpan(seconds < 60 ? seconds : Math.round(seconds / 60) * 60);
}
