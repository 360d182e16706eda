import { DAY, HOUR, type Interval, localTime, MINUTE, weekdayOf } from '../system/time.ts';
import { gapsUpTo, type PaceSettings, spanOfDay, timeWithin } from './activity.ts';

export interface Recovery {
  percent: number;
  zone: 'green' | 'yellow' | 'red';
  /** The longest break in the last 24 hours. */
  hoursOff: number;
}

/** Gives each working day's strain, from 0 to 21. `errors` are the times at which a request or a tool failed. */
export function strainMeter(
  turns: Interval[],
  active: Interval[],
  errors: number[],
  settings: PaceSettings,
): (day: string) => number {
  const pressed = gapsUpTo(turns, 5 * MINUTE);
  return (day) => {
    const [start, end] = spanOfDay(day, settings);
    const base = (2.1 * timeWithin(pressed, [start, end])) / HOUR;
    const forErrors = Math.min(2, 0.1 * errors.filter((time) => time >= start && time < end).length);
    const forLateness = (0.5 * timeWithin(active, [localTime(day, '22:00'), end])) / HOUR;
    const strain = (base + forErrors + forLateness) * (weekdayOf(day) >= 5 ? 1.1 : 1);
    return Math.round(10 * Math.min(21, strain)) / 10;
  };
}

/** `strains` are those of the last three days, latest first. */
export function recoveryOf(strains: number[], active: Interval[], now: number): Recovery {
  let [longest, lastEnd] = [0, now - DAY];
  for (const [start, end] of active.filter(([from, to]) => to > now - DAY && from < now)) {
    longest = Math.max(longest, start - lastEnd);
    lastEnd = end;
  }
  const hoursOff = Math.max(longest, now - lastEnd) / HOUR;
  const recent = [0.5, 0.3, 0.2].reduce((total, weight, index) => total + weight * (strains[index] ?? 0), 0);
  const percent = Math.max(0, Math.round(100 - 4 * recent - 5 * Math.max(0, 10 - hoursOff)));
  return {
    percent,
    zone: percent >= 67 ? 'green' : percent >= 34 ? 'yellow' : 'red',
    hoursOff: Math.round(10 * hoursOff) / 10,
  };
}
