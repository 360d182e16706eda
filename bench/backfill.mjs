// Backfill of 500 commits with 5,000 responses, and of ten times as many.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { PROGRAM } from '../tests/support/machine.mjs';
import { COST } from '../tests/support/transcript.mjs';
import { race, ratio, timed } from './measure.mjs';

const COMMITS = 500;
const RESPONSES_PER_COMMIT = 10;
const COMMITS_PER_SESSION = 5;
const MINUTE = 60_000;

export default async function backfill(newHome) {
  const [small, large] = [await history(newHome(), COMMITS), await history(newHome(), 10 * COMMITS)];
  // The machine's own environment can make Node start slower, which would flatter the ratio.
  const { env } = newHome();
  const start = () => timed(process.execPath, ['-e', '0'], { env });
  ratio('backfill of 500 commits with 5,000 responses, against node -e 0', await race(15, [small, start]), 50);
  ratio('backfill of ten times as many, against that', await race(3, [large, small]), 12);
}

/** Makes a repository and its transcripts, with ten commits a day. Returns what backfills it into an empty ledger. */
async function history(home, count) {
  const repo = await home.repo();
  const first = Math.floor(Date.now() / MINUTE - count * 144 - 1440) * MINUTE;
  const stream = [];
  let session;
  for (let index = 0; index < count; index++) {
    const began = first + index * 144 * MINUTE;
    if (index % COMMITS_PER_SESSION === 0) session = home.session(repo.path, { at: began });
    const files = [0, 1, 2].map((part) => ({
      path: `src/part-${(index * 3 + part) % 200}.js`,
      text: Array.from({ length: 20 }, (_, line) => `export const value${index}_${line} = compute(${part});\n`).join(
        '',
      ),
    }));
    const message = `Change part ${index} of the importer\n\nIt sent some orders twice.`;
    work(session, began, files, index % 2 === 0 ? message : undefined);
    stream.push(commitFor(message, began + 11 * MINUTE, files));
  }
  timed('git', ['fast-import', '--quiet'], { cwd: repo.path, env: home.env, input: stream.join('') });
  await repo.git(['reset', '-q', '--hard']);
  return () => {
    rmSync(join(repo.path, '.worklogs'), { recursive: true, force: true });
    rmSync(home.data, { recursive: true, force: true });
    const result = timed(process.execPath, [PROGRAM, 'backfill', '--json'], { cwd: repo.path, env: home.env });
    const { commits, costUsd } = JSON.parse(result.stdout);
    if (commits.length !== count || Math.round(costUsd / COST) !== count * RESPONSES_PER_COMMIT)
      throw new Error(`Backfill logged ${commits.length} of ${count} commits, for $${costUsd}`);
    return result;
  };
}

/** With a message the session commits, and without one the user does. */
function work(session, began, files, message) {
  session.clock = began;
  session.prompt('Stop the importer from sending an order twice');
  const tools = files.map(({ path, text }) => ({
    name: 'Edit',
    input: { file_path: join(session.cwd, path), old_string: '', new_string: text },
  }));
  if (message) tools.push({ name: 'Bash', input: { command: `git commit -qam '${message}'` } });
  for (let left = RESPONSES_PER_COMMIT; left > 0; left--)
    session.respond({ tools: left <= tools.length ? [tools.at(-left)] : [], after: 60 }).result();
}

function commitFor(message, time, files) {
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const changes = files.map(({ path, text }) => `M 644 inline ${path}\n${data(text)}`);
  return `commit refs/heads/main\ncommitter Dev <dev@example.com> ${time / 1000} +0000\n${data(message)}${changes.join('')}`;
}
