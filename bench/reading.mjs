// Reading 500 MB of transcripts, beside ccusage. BENCH_CORPUS names a CLAUDE_CONFIG_DIR to use instead of the made-up ones.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Transcript } from '../tests/support/transcript.mjs';
import { MIXES, writeCorpus } from './corpus.mjs';
import { peakMemory, race, ratio, removeLedger, result, timed } from './measure.mjs';

const SIZE = 500e6;
const REPORT = ['report', '--all', '--json'];

export default async function reading(newHome) {
  const home = newHome();
  const ccusage = installCcusage(join(home.scratch, 'ccusage'), { env: home.env });
  const given = process.env.BENCH_CORPUS;
  const corpora = given ? { given } : madeUpCorpora(home.scratch);
  const measured = [];
  for (const [name, config] of Object.entries(corpora)) measured.push(await beside(ccusage, newHome(), name, config));
  const worst = (pair) => measured.map(pair).sort(([a, b], [c, d]) => c / d - a / b)[0];
  ratio(
    'report --all, empty ledger, the worse ratio to ccusage',
    worst(({ cold, theirs }) => [cold, theirs]),
    1.5,
  );
  ratio(
    'the same, up to date',
    worst(({ warm, theirs }) => [warm, theirs]),
    0.18,
  );
  ratio(
    'the same, one file grown',
    worst(({ grown, theirs }) => [grown, theirs]),
    0.25,
  );
  result('peak memory of a first read, in MB', Math.max(...measured.map(({ memory }) => memory)), 200);

  const options = { env: { ...home.env, CLAUDE_CONFIG_DIR: Object.values(corpora)[0] }, cwd: home.path };
  await home.install([], options);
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
    1.2,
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

function madeUpCorpora(folder) {
  writeCorpus(join(folder, 'results'), { bytes: SIZE, files: 3420, mix: MIXES.results });
  writeCorpus(join(folder, 'progress'), { bytes: SIZE, files: 3000, mix: MIXES.progress });
  return { results: join(folder, 'results'), progress: join(folder, 'progress') };
}

/** Checks that both tools count the same in one corpus, and times them. */
async function beside(ccusage, home, name, config) {
  await home.install();
  const options = { env: { ...home.env, CLAUDE_CONFIG_DIR: config }, cwd: home.path };
  const ours = () => timed(home.launcher, REPORT, options);
  const other = () => timed(ccusage, ['claude', 'daily', '--offline', '--json'], options);
  const [own, its] = [ours, other].map((report) => JSON.parse(report().stdout).totals);
  result(
    `${name}: tokens that differ from ccusage`,
    Math.abs(own.tokens.total - its.totalTokens),
    0,
    `of ${own.tokens.total}`,
  );
  result(`${name}: dollars that differ`, Math.abs(own.costUsd - its.totalCost), 0.01, `of ${own.costUsd}`);

  const growing = new Transcript(config, '/work/project-0').prompt('Go on');
  const afresh = () => {
    removeLedger(home);
    return ours();
  };
  const afterGrowth = () => {
    growing.respond();
    return ours();
  };
  const [cold, warm, grown, theirs] = await race(15, [afresh, ours, afterGrowth, other]);
  rmSync(growing.path);
  removeLedger(home);
  const memory = peakMemory(home.launcher, REPORT, options);
  console.log(
    `      ${name}: empty ${(cold / theirs).toFixed(2)}, up to date ${(warm / theirs).toFixed(2)}, of ${theirs.toFixed(0)} ms; ${memory.toFixed(0)} MB`,
  );
  return { cold, warm, grown, theirs, memory };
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
