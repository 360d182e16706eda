// Reading 500 MB of transcripts, beside ccusage. BENCH_CORPUS names a CLAUDE_CONFIG_DIR to use instead of the made-up one.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Transcript } from '../tests/support/transcript.mjs';
import { writeCorpus } from './corpus.mjs';
import { peakMemory, race, ratio, result, timed } from './measure.mjs';

const SIZE = 500e6;
const REPORT = ['report', '--all', '--json'];

export default async function reading(newHome) {
  const home = newHome();
  await home.install();
  const config = process.env.BENCH_CORPUS ?? join(home.path, '.claude');
  if (!process.env.BENCH_CORPUS) writeCorpus(config, { bytes: SIZE, files: 3000 });
  const options = { env: { ...home.env, CLAUDE_CONFIG_DIR: config }, cwd: home.path };
  const ccusage = installCcusage(join(home.scratch, 'ccusage'), options);
  const ours = () => timed(home.launcher, REPORT, options);
  const theirs = () => timed(ccusage, ['claude', 'daily', '--offline', '--json'], options);
  const forget = () => {
    for (const name of readdirSync(home.data).filter((each) => each.startsWith('ledger.db')))
      rmSync(join(home.data, name));
  };

  const [own, other] = [ours, theirs].map((report) => JSON.parse(report().stdout).totals);
  result(
    'tokens that differ from ccusage',
    Math.abs(own.tokens.total - other.totalTokens),
    0,
    `of ${own.tokens.total}`,
  );
  result('dollars that differ from ccusage', Math.abs(own.costUsd - other.totalCost), 0.01, `of ${own.costUsd}`);
  const cold = () => {
    forget();
    return ours();
  };
  const growing = new Transcript(config, '/work/project-0').prompt('Go on');
  const grown = () => {
    growing.respond();
    return ours();
  };
  const [coldMs, warmMs, grownMs, theirMs] = await race(7, [cold, ours, grown, theirs]);
  rmSync(growing.path);
  ratio('report --all, ledger up to date, against ccusage', [warmMs, theirMs], 0.25);
  ratio('report --all, one file grown', [grownMs, theirMs], 0.25);
  ratio('report --all, empty ledger', [coldMs, theirMs], 2);
  forget();
  result('peak memory of that first read, in MB', peakMemory(home.launcher, REPORT, options), 250);

  const input = JSON.stringify({
    session_id: 'live',
    cwd: (await home.repo()).path,
    model: { display_name: 'Opus' },
    context_window: { used_percentage: 12 },
  });
  const statusLine = () => timed(home.launcher, ['statusline'], { ...options, input });
  statusLine();
  await home.idle();
  ratio(
    'statusline, against node -e 0',
    await race(60, [statusLine, () => timed(process.execPath, ['-e', '0'], options)]),
    1.3,
  );

  const single = newHome();
  await single.install();
  writeCorpus(join(single.path, '.claude'), { bytes: SIZE, files: 1 });
  result('peak memory on one 500 MB file, in MB', peakMemory(single.launcher, REPORT, { env: single.env }), 250);

  const small = newHome();
  await small.install();
  writeCorpus(join(small.path, '.claude'), { bytes: SIZE / 10, files: 300 });
  Object.assign(home.env, options.env);
  ratio(
    'writing one entry, history 10 times larger',
    await race(15, [await entryWriter(home), await entryWriter(small)]),
    1.5,
  );
}

/** Returns its native binary where there is one, so that it is not charged for starting Node. */
function installCcusage(prefix, options) {
  timed('npm', ['install', '--prefix', prefix, '--no-audit', 'ccusage@20.0.24']);
  const wrapper = join(prefix, 'node_modules/.bin/ccusage');
  const native = join(prefix, `node_modules/@ccusage/ccusage-${process.platform}-${process.arch}/bin/ccusage`);
  // The wrapper makes the binary executable when it first runs.
  timed(wrapper, ['--version'], options);
  return existsSync(native) ? native : wrapper;
}

/** Times the writer for one commit that a session worked on. */
async function entryWriter(home) {
  const repo = await home.repo('work');
  const session = home.session(repo.path);
  return async () => {
    session.prompt('Change it').respond({ edits: [join(repo.path, 'file.txt')] });
    // With a session's id the hook starts no writer, so the one that is timed does all the work.
    await repo.commit(
      'Change it',
      { 'file.txt': String(Math.random()) },
      { CLAUDE_CODE_SESSION_ID: session.id, WORKLOG_SUMMARY: 'off' },
    );
    return timed(home.launcher, ['writer'], { env: home.env, cwd: repo.path });
  };
}
