import { addDays, dayOf, type Interval, localTime, MINUTE, mergeIntervals } from '../../system/time.ts';
import { getFact, type Ledger, setFact } from '../open.ts';
import { newestResponseKey } from './responses.ts';

/** Every time zone's day starts on a quarter of an hour. */
export const QUARTER = 15 * MINUTE;

/** The sums that usage is added up to, in the order input, output, cache write, cache read, cost. */
export const SUMS = `sum(input) AS input, sum(output) AS output, sum(write5m + write1h) AS write, sum(read) AS read,
  coalesce(sum(cost), 0) AS cost`;

/**
 * Brings the `daily_usage` table up to date. It holds nothing that the responses do not, and exists so that a report
 * reads a few rows a day instead of every response. Only the days that changed are added up again.
 */
export function updateDailyUsage(ledger: Ledger): void {
  sumChangedDays(ledger, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
}

/**
 * For a large read that goes from old to new. The function that it returns is told the time that the read has got to,
 * and adds up the days before that while other threads read on. Each is done once: what comes later waits for a report.
 */
export function earlySummer(ledger: Ledger): (reached: number) => void {
  let summedUntil = 0;
  return (reached) => {
    const [today] = localDay(reached);
    if (today <= summedUntil) return;
    sumChangedDays(ledger, summedUntil, today);
    summedUntil = today;
  };
}

function sumChangedDays(ledger: Ledger, from: number, until: number): void {
  ledger.transaction(() => {
    noteChanges(ledger);
    const quarters = ledger.bulk<[number]>(
      'quarter',
      `(SELECT DISTINCT time / ${QUARTER} AS quarter FROM changed_times WHERE time >= ? AND time < ?)`,
      from,
      until,
    );
    let day: Interval = [0, 0];
    for (const [quarter] of quarters.sort(([a], [b]) => a - b)) {
      if (quarter * QUARTER < day[1]) continue;
      day = localDay(quarter * QUARTER);
      sumDay(ledger, day);
    }
    ledger.run('DELETE FROM changed_times WHERE time >= ? AND time < ?', from, until);
  });
}

/** Triggers note in `changed_times` what is updated or removed. This adds what is new, and all in another time zone. */
function noteChanges(ledger: Ledger): void {
  const isSameZone = storedDays(ledger).every(isLocalDay);
  const summed = isSameZone ? (getFact<number>(ledger, 'summed') ?? 0) : 0;
  const newest = newestResponseKey(ledger);
  if (isSameZone && newest <= summed) return;
  if (!isSameZone) ledger.run('DELETE FROM daily_usage');
  ledger.run(
    `INSERT OR IGNORE INTO changed_times
     SELECT DISTINCT time / ${QUARTER} * ${QUARTER} FROM responses NOT INDEXED WHERE key > ?`,
    summed,
  );
  setFact(ledger, 'summed', newest);
}

/** Hops from day to day through the index, where DISTINCT would read every row. */
function storedDays(ledger: Ledger): Interval[] {
  return ledger.bulk<Interval>(
    'day, (SELECT end FROM daily_usage WHERE start = day)',
    `(WITH RECURSIVE days(day) AS (
        SELECT min(start) FROM daily_usage
        UNION ALL SELECT (SELECT min(start) FROM daily_usage WHERE start > day) FROM days WHERE day IS NOT NULL
      ) SELECT day FROM days WHERE day IS NOT NULL)`,
  );
}

function sumDay(ledger: Ledger, [start, end]: Interval): void {
  ledger.run('DELETE FROM daily_usage WHERE start = ?', start);
  const groups = ledger.bulk<[Interval[], ...(string | number | null)[]]>(
    'json(worked), entry, cwd, unpriced, input, output, write, read, cost',
    `(SELECT json_group_array(json_array(started, started + worked)) AS worked, entry, cwd,
        iif(cost IS NULL, model, NULL) AS unpriced, ${SUMS}
      FROM responses INDEXED BY responses_time WHERE time >= ? AND time < ? GROUP BY 2, 3, 4)`,
    start,
    end,
  );
  for (const [worked, ...columns] of groups) {
    ledger.run(
      'INSERT INTO daily_usage VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
      start,
      end,
      JSON.stringify(mergeIntervals(worked)),
      ...columns,
    );
  }
}

/** Runs for every stored day in every report, so it avoids formatting dates. */
function isLocalDay([start, end]: Interval): boolean {
  const date = new Date(start);
  return date.setHours(0, 0, 0, 0) === start && date.setHours(24) === end;
}

function localDay(time: number): Interval {
  const day = dayOf(time);
  return [localTime(day), localTime(addDays(day, 1))];
}
