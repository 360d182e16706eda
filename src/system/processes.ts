import { spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { errorCode } from './errors.ts';
import { type Environment, programPath } from './places.ts';

export function pathFolders(): string[] {
  return (process.env.PATH ?? '').split(':').filter(isAbsolute);
}

export function findProgram(name: string, folders: string[] = pathFolders()): string | undefined {
  return folders.map((folder) => join(folder, name)).find(isExecutable);
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Starts one of Worklog's own commands so that it outlives this process and holds none of its streams. */
export function startDetached(args: string[], cwd?: string): void {
  const child = spawn(process.execPath, [programPath('dist/worklog.cjs'), ...args], {
    cwd,
    detached: true,
    stdio: 'ignore',
  });
  child.on('error', () => {}).unref();
}

export interface Finished {
  code: number | null;
  stdout: string;
  stderr: string;
  timedOut: boolean;
}

interface RunOptions {
  cwd?: string;
  env?: Environment;
  input?: string;
  timeout: number;
}

const MAX_OUTPUT = 4_000_000;

/** Runs a program to its end. At the timeout it is killed together with its children. */
export function run(program: string, args: string[], { input, timeout, ...options }: RunOptions): Promise<Finished> {
  return new Promise((resolve) => {
    const child = spawn(program, args, { ...options, detached: true });
    const result: Finished = { code: null, stdout: '', stderr: '', timedOut: false };
    const finish = (changes: Partial<Finished>): void => {
      clearTimeout(timer);
      resolve({ ...result, ...changes });
    };
    const timer = setTimeout(() => {
      if (child.pid && isAlive(child.pid)) process.kill(-child.pid, 'SIGKILL');
      child.stdout.destroy();
      child.stderr.destroy();
      finish({ timedOut: true });
    }, timeout);
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].setEncoding('utf8').on('data', (text: string) => {
        if (result[stream].length < MAX_OUTPUT) result[stream] += text;
      });
    }
    child.on('error', (error) => finish({ stderr: error.message })).on('close', (code) => finish({ code }));
    child.stdin.on('error', () => {}).end(input);
  });
}
