export interface Check {
  name: string;
  status: 'ok' | 'warning' | 'failed' | 'skipped';
  detail: string;
  fix?: string;
}

export type Finding = Omit<Check, 'name'>;

export function ok(detail: string): Finding {
  return { status: 'ok', detail };
}

export function skipped(detail: string): Finding {
  return { status: 'skipped', detail };
}

export function failed(detail: string, fix: string): Finding {
  return { status: 'failed', detail, fix };
}
