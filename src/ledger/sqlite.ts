import type { DatabaseSyncInstance, StatementSyncInstance } from '@photostructure/sqlite';
import { errorCode, errorText } from '../system/errors.ts';
import { openSqlite } from '../system/sqlite.ts';

export type Value = string | number | null;

const ROWS_AT_ONCE = [32, 8, 1];

/** The door to Worklog's own SQLite files. */
export class Database {
  private readonly connection: DatabaseSyncInstance;
  private readonly statements = new Map<string, StatementSyncInstance>();
  private depth = 0;

  constructor(path: string, timeout: number) {
    this.connection = openSqlite(path, { timeout });
  }

  exec(sql: string): void {
    this.connection.exec(sql);
  }

  /** Returns the number of rows changed. */
  run(sql: string, ...values: Value[]): number {
    return Number(this.prepared(sql).run(...values).changes);
  }

  /** Returns the new row's key, unless the row was ignored. RETURNING would build a temporary table each time. */
  insert(sql: string, ...values: Value[]): number | undefined {
    const { changes, lastInsertRowid } = this.prepared(sql).run(...values);
    return changes > 0 ? Number(lastInsertRowid) : undefined;
  }

  /** Runs `insert`, which ends in VALUES, for many rows at a time. Returns how many were added. */
  insertMany(insert: string, rows: Value[][], row = `(${rows[0]?.map(() => '?')})`): number {
    let added = 0;
    let index = 0;
    for (const size of ROWS_AT_ONCE) {
      if (index + size > rows.length) continue;
      const statement = this.prepared(`${insert} ${Array(size).fill(row)}`);
      for (; index + size <= rows.length; index += size) {
        const values = ([] as Value[]).concat(...rows.slice(index, index + size));
        added += Number(statement.run(...values).changes);
      }
    }
    return added;
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.prepared(sql).all(...values) as Row[];
  }

  get<Row>(sql: string, ...values: Value[]): Row | undefined {
    return this.all<Row>(sql, ...values)[0];
  }

  /** The first column of the first row. */
  value<T extends Value>(sql: string, ...values: Value[]): T | undefined {
    return Object.values(this.get<Record<string, T>>(sql, ...values) ?? {})[0] ?? undefined;
  }

  /** Rows as arrays. Many rows cross the binding several times faster as one JSON text. */
  bulk<Row extends unknown[]>(columns: string, from: string, ...values: Value[]): Row[] {
    return JSON.parse(
      this.value<string>(`SELECT json_group_array(json_array(${columns})) FROM ${from}`, ...values) ?? '[]',
    );
  }

  /** All or nothing. Calls may nest. */
  transaction<T>(work: () => T): T {
    if (this.depth > 0) return work();
    this.exec('BEGIN IMMEDIATE');
    this.depth++;
    try {
      const result = work();
      this.exec('COMMIT');
      return result;
    } finally {
      this.depth--;
      if (this.connection.isTransaction) this.exec('ROLLBACK');
    }
  }

  /** For work that only reads. Its many queries then share one read lock, and no writer has to wait. */
  snapshot<T>(work: () => T): T {
    if (this.connection.isTransaction) return work();
    this.exec('BEGIN');
    try {
      return work();
    } finally {
      if (this.connection.isTransaction) this.exec('COMMIT');
    }
  }

  /** Does the work to learn its result, and takes all of it back. */
  rehearse<T>(work: () => T): T {
    return this.transaction(() => {
      this.exec('SAVEPOINT rehearsal');
      const result = work();
      this.exec('ROLLBACK TO rehearsal');
      return result;
    });
  }

  close(): void {
    this.connection.close();
  }

  private prepared(sql: string): StatementSyncInstance {
    const statement = this.statements.get(sql) ?? this.connection.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}

export function isBusy(error: unknown): boolean {
  return says(error, /is locked/);
}

/** Whether this is an error that a damaged file could cause. Damage shows in many ways, so it takes a check to be sure. */
export function mayBeDamage(error: unknown): boolean {
  return says(error, /./) && !isBusy(error) && !isDiskFault(error);
}

export function isDiskFault(error: unknown): boolean {
  return says(error, /disk is full|disk I\/O error|readonly database|unable to open database/);
}

/** The binding leaves the result code off some errors, but SQLite's own words for each are fixed. */
function says(error: unknown, words: RegExp): boolean {
  return errorCode(error)?.includes('SQLITE') === true && words.test(errorText(error));
}
