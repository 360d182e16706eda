import { timeSpan } from '../../messages/figures.ts';
import { currentLanguage } from '../../messages/language.ts';

export function dayName(day: string, options: Intl.DateTimeFormatOptions = { month: 'short', day: 'numeric' }): string {
  return new Date(day).toLocaleDateString(currentLanguage(), { ...options, timeZone: 'UTC' });
}

/** A time span that leaves out seconds once there are minutes. */
export function roughSpan(seconds: number): string {
  return timeSpan(seconds < 60 ? seconds : Math.round(seconds / 60) * 60);
}
