/** A failure whose message already names the cause and the fix. Exit code 1. */
export class UserError extends Error {}

/** A wrong command line or value. Exit code 2. */
export class UsageError extends UserError {}

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

export function errorText(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function isMissing(error: unknown): boolean {
  return errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR';
}
