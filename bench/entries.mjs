// Search and the dashboard on 50,000 entries, and the memory for one outsize commit.
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { DatabaseSync } from '@photostructure/sqlite';
import { BROWSER, openBrowser, startDashboard } from '../tests/support/browser.mjs';
import { SUMMARY } from '../tests/support/home.mjs';
import { workAndCommit } from '../tests/support/work.mjs';
import { writeCorpus } from './corpus.mjs';
import { peakMemory, race, ratio, result, timed } from './measure.mjs';

export default async function entries(newHome) {
  const home = newHome();
  await home.install();
  const repo = await home.repo();
  await workAndCommit(repo, 'Seed', 1, {
    'src/import.ts': 'a\n',
    'src/orders.ts': 'b\n',
    'tests/import.test.ts': 'c\n',
  });
  const words = [
    '--request',
    'Stop the importer from sending an order twice',
    '--summary',
    'Orders now carry a fingerprint, and known ones are skipped',
    '--summary',
    '중복 주문을 건너뜁니다 NUMBER',
  ];
  await repo.ok(['write', '--commit', 'HEAD', '--title', 'Skip orders that were imported before', ...words]);
  await home.idle();
  multiply(join(home.data, 'ledger.db'), 50_000);

  const options = { env: home.env, cwd: repo.path };
  const search = () => timed(home.launcher, ['log', '--all', '--grep', '건너뜁니다 #4242', '--json'], options);
  const found = JSON.parse(search().stdout).length;
  if (found !== 11) throw new Error(`The search finds ${found} entries instead of 11`);
  ratio(
    'search in 50,000 entries, against node -e 0',
    await race(30, [search, () => timed(process.execPath, ['-e', '0'], options)]),
    3,
  );

  if (BROWSER) {
    const [url, browser] = [await startDashboard(home), await openBrowser(home)];
    const open = (view, ready) => async () => {
      const page = await browser.newPage();
      // A new browser profile is busy with itself for a moment, which a user's open browser is not.
      await setTimeout(1000);
      const began = performance.now();
      await page.goto(`${url}&view=${view}`);
      // Checked on each frame. `waitForSelector` backs off to half a second.
      await page.waitForFunction((selector) => document.querySelector(selector), ready);
      const ms = performance.now() - began;
      await page.close();
      return { ms };
    };
    const times = await race(5, [open('worklog', '.entry'), open('cost', 'canvas'), open('rhythm', '.months')]);
    for (const [index, view] of ['Worklog', 'Cost', 'Rhythm'].entries())
      result(`dashboard's ${view} view on 50,000 entries, in seconds`, times[index] / 1000, 1);
  }
  await outsizeCommit(newHome());
}

/** Copies the ledger's one entry and its response, 20 minutes apart. Making that many commits would take an hour. */
function multiply(path, count) {
  const ledger = new DatabaseSync(path);
  const copy = (table, changes) => {
    const columns = ledger
      .prepare(`SELECT name FROM pragma_table_info('${table}')`)
      .all()
      .map(({ name }) => name);
    ledger.exec(`WITH RECURSIVE copies(n) AS (SELECT 2 UNION ALL SELECT n + 1 FROM copies WHERE n < ${count})
      INSERT INTO ${table} SELECT ${columns.map((name) => changes[name] ?? name)} FROM copies, (SELECT * FROM ${table} ORDER BY 1 LIMIT 1)`);
  };
  const earlier = Object.fromEntries(
    ['time', 'cutoff', 'turn', 'started'].map((name) => [name, `${name} - n * 1200000`]),
  );
  copy('entries', {
    ...earlier,
    key: 'n',
    id: 'id || n',
    hash: "printf('%040x', n)",
    branch: "'feature-' || (n / 200)",
  });
  copy('entry_texts', { entry: 'n', markdown: "replace(markdown, 'NUMBER', '#' || n)" });
  ledger.exec(`INSERT INTO entry_search (rowid, text)
    SELECT key, replace((SELECT text FROM entry_search WHERE rowid = 1), 'number', '#' || key) FROM entries WHERE key > 1`);
  copy('responses', {
    ...earlier,
    key: 'n',
    id: 'id || n',
    entry: 'n',
    worked: '60000',
    session: 'session || (n / 10)',
  });
  ledger.exec(`UPDATE facts SET value = ${count} WHERE name = 'offered'`);
  ledger.close();
}

async function outsizeCommit(home) {
  await home.install();
  const repo = await home.repo();
  const reply = JSON.stringify({ type: 'result', result: JSON.stringify(SUMMARY) });
  home.put('bin/claude', `#!/bin/sh\ncat >/dev/null\nprintf %s '${reply}'\n`, 0o755);
  writeCorpus(join(home.path, '.claude'), { bytes: 550e6, files: 1, cwd: () => repo.path });
  const session = home
    .session(repo.path)
    .prompt('Write it')
    .respond({
      tools: [{ name: 'Write', input: { content: '한 줄\n'.repeat(5.6e6), file_path: join(repo.path, 'big.txt') } }],
    });
  for (let index = 0; index < 9999; index++)
    repo.put(`files/${index % 100}/${index}.txt`, `line ${index}\n`.repeat(1000));
  repo.put('big.txt', 'one more line of text\n'.repeat(4.6e6));
  await repo.git(['add', '.']);
  await repo.git(['-c', 'gc.auto=0', 'commit', '-q', '-m', 'Everything'], { CLAUDE_CODE_SESSION_ID: session.id });
  const peak = peakMemory(home.launcher, ['flush'], { env: home.env, cwd: repo.path });
  const [entry] = await repo.json(['log']);
  if (entry.title !== SUMMARY.title) throw new Error('The outsize commit has no summary');
  result(
    'peak memory for 600 MB of transcripts with a 50 MB line and a 200 MB commit of 10,000 files, in MB',
    peak,
    300,
  );
}
