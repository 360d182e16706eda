import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { listIfPresent, lstatIfPresent, statIfPresent, writeAtomically } from '../system/files.ts';
import { retireFile } from './file-changes.ts';
import { filledScript, installedPath } from './program.ts';

export type HookName = 'post-commit' | 'post-rewrite' | 'pre-commit';

/** `pre-commit` is installed only in tracked mode. */
export const LOGGING_HOOKS: HookName[] = ['post-commit', 'post-rewrite'];
export const ALL_HOOKS: HookName[] = [...LOGGING_HOOKS, 'pre-commit'];

/** Where our stub for a hook is in effect, if anywhere. The pre-commit framework keeps running it as `.legacy`. */
export function stubIn(folder: string, hook: HookName): string | undefined {
  const path = join(folder, hook);
  if (isStub(path)) return path;
  return isStub(`${path}.legacy`) && scriptText(path).includes('pre-commit.com') ? `${path}.legacy` : undefined;
}

/** Puts our stub in place. A hook that was there is kept under another name, and the stub runs it. */
export function placeStub(folder: string, hook: HookName): void {
  const path = join(folder, hook);
  const existing = stubIn(folder, hook);
  if (isPredecessor(path)) retireFile(path);
  const inTheWay = !existing && lstatIfPresent(path) !== undefined;
  const earlier = existing ? fieldOf(existing, 'earlier') : inTheWay ? keepingName(folder, hook) : `${hook}.local`;
  // A `post-commit.local` from before is worklog-for-claude's way of chaining, and goes on running.
  const also = existing
    ? fieldOf(existing, 'also')
    : hook === 'post-commit' && earlier !== `${hook}.local` && !scriptText(path).includes('.local')
      ? `${hook}.local`
      : '';
  if (inTheWay) renameSync(path, join(folder, earlier));
  if (!existing) clearLeftovers(folder, hook);
  const values = { HOOK: hook, EARLIER: earlier, ALSO: also, RING: installedPath('git-hooks/ring') };
  const stub = filledScript('git-hooks/stub', values);
  // Without the note, taking the stub out would promote a `.local` that was never the hook.
  const note = inTheWay || (existing && wasMoved(existing)) ? MOVED_NOTE : '';
  writeAtomically(existing ?? path, stub + note, { mode: 0o755, replaceLink: true });
}

/** Takes our stubs out of a hooks folder and puts back what they replaced. */
export function removeStubs(folder: string, hooks: HookName[] = ALL_HOOKS): void {
  for (const hook of hooks) {
    const stub = stubIn(folder, hook);
    const earlier = stub && wasMoved(stub) ? join(folder, fieldOf(stub, 'earlier')) : undefined;
    if (stub && earlier && lstatIfPresent(earlier)) renameSync(earlier, stub);
    else if (stub) rmSync(stub);
    clearLeftovers(folder, hook);
  }
  const links = `${folder}.worklog`;
  const onlyLinks = listIfPresent(links).every((name) => lstatIfPresent(join(links, name))?.isSymbolicLink());
  if (onlyLinks && !ALL_HOOKS.some((hook) => stubIn(folder, hook))) rmSync(links, { recursive: true, force: true });
}

/** Whether this is worklog-for-claude's git hook. */
export function isPredecessor(path: string): boolean {
  return (
    path.endsWith('/post-commit') &&
    !isStub(path) &&
    /AI_WORKLOG_DIR|worklog-for-claude|ai-worklog/.test(scriptText(path))
  );
}

export function scriptText(path: string): string {
  const stats = statIfPresent(path);
  return stats?.isFile() && stats.size < 100_000 ? readFileSync(path, 'utf8') : '';
}

const MOVED_NOTE = '# The earlier hook was in this place before.\n';

function isStub(path: string): boolean {
  return scriptText(path).startsWith("#!/bin/sh\n# Worklog's hook");
}

function wasMoved(stub: string): boolean {
  return scriptText(stub).endsWith(MOVED_NOTE);
}

function fieldOf(stub: string, name: 'earlier' | 'also'): string {
  return new RegExp(`^wl_${name}=([\\w.-]+)$`, 'm').exec(scriptText(stub))?.[1] ?? '';
}

/** The first free name. One that holds this very hook counts as free: a hook manager has installed it again. */
function keepingName(folder: string, hook: HookName): string {
  const text = scriptText(join(folder, hook));
  for (let number = 1; ; number++) {
    const name = number === 1 ? `${hook}.local` : `${hook}.local.${number}`;
    if (!lstatIfPresent(join(folder, name)) || (text !== '' && scriptText(join(folder, name)) === text)) return name;
  }
}

/** The link to a former earlier hook, and the copy of our stub that lefthook sets aside. */
function clearLeftovers(folder: string, hook: HookName): void {
  rmSync(join(`${folder}.worklog`, hook), { force: true });
  if (isStub(join(folder, `${hook}.old`))) rmSync(join(folder, `${hook}.old`));
}
