import { spawn } from 'node:child_process';

/** Registers a made-up session as Claude Code does, behind a process that idles. Returns a function to change it. */
export function liveSession(home, { id, cwd }, fields) {
  const child = spawn('sleep', ['600'], { stdio: 'ignore' });
  home.closers.push(() => child.kill());
  const file = { pid: child.pid, sessionId: id, cwd, startedAt: Date.now(), statusUpdatedAt: Date.now() };
  const update = (changes) => home.put(`.claude/sessions/${child.pid}.json`, Object.assign(file, changes));
  update(fields);
  return update;
}
