import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { BROWSER, openBrowser, startDashboard } from '../support/browser.mjs';
import { Home } from '../support/home.mjs';
import { liveSession } from '../support/live.mjs';
import { installed } from '../support/setup.mjs';
import { workAndCommit, workAndCommitAt } from '../support/work.mjs';

const HOSTILE = '</script><img src=x onerror="window.hacked=1"> [link](javascript:window.hacked=1)';
const SOON = { timeout: 15_000 };
const money = (usd) => `$${usd.toFixed(2)}`;

if (!BROWSER) console.warn('The dashboard is not tested in a browser: no Chromium was found.');

describe.skipIf(!BROWSER)('the dashboard in a browser', () => {
  let [home, shop, notion, url, browser, page] = [];

  beforeAll(async () => {
    home = new Home();
    notion = await home.withNotion();
    shop = await home.repo();
    await shop.git(['remote', 'add', 'origin', 'https://user:hunter2@git.example.com/team/shop.git']);
    const subject = 'Page the invoices for BILL-4 (#7)';
    // At noon, so that all its work is in one day's bar.
    const threeDaysAgo = new Date(Date.now() - 3 * 86_400_000).setUTCHours(12);
    await workAndCommitAt(await home.repo('billing'), threeDaysAgo, subject, { count: 90 });
    await home.install(['--storage', 'both', '--notion-parent', notion.parentPageId]);
    await home.ok(['config', 'WORKLOG_BUDGET_MONTHLY', '20']);
    await home.ok(['backfill', '--all']);
    await workAndCommit(shop, HOSTILE, 20, { 'hostile.txt': 'text\n' });
    await shop.git(['checkout', '-qb', 'coupons']);
    await workAndCommit(shop, 'Coupons', 40);
    const words = ['--request', 'A private wish', '--summary', `Read ${shop.path}/notes.md`];
    await shop.ok(['write', '--commit', 'HEAD', '--title', '쿠폰 추가', ...words]);
    await shop.entries();
    home.session(shop.path).respond({ usage: { cache_read_input_tokens: 900_000 } });
    [url, browser] = [await startDashboard(home), await openBrowser(home)];
  });
  afterAll(() => home.remove());

  beforeEach(async () => {
    page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write', 'notifications'] });
    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('request', (sent) => /^(file:|data:|http:\/\/127\.0\.0\.1:)/.test(sent.url()) || problems.push(sent.url()));
    onTestFinished(() => page.close());
    return () => expect(problems).toEqual([]);
  });

  const shown = (selector) => expect.poll(() => page.locator(selector).allTextContents(), SOON);
  const stat = (id) => page.locator(`[data-stat=${id}] strong`).textContent();

  async function expectHostileTextInert() {
    await shown('.entry h3').toContain(HOSTILE);
    expect(await page.locator('#app img, a[href^="javascript"]').count()).toBe(0);
    expect(await page.evaluate('window.hacked')).toBeUndefined();
  }

  test('it opens on the entries, with their costs and links, and a commit message stays text', async () => {
    await page.goto(url);
    const entries = await home.json(['log', '--all']);
    await shown('.entry .figure strong').toEqual(entries.map(({ costUsd }) => money(costUsd)));
    await expectHostileTextInert();
    const links = await page
      .locator('.entry')
      .first()
      .locator('a')
      .evaluateAll((all) => all.map(({ href }) => href));
    const { id } = notion.state.rows().find(({ properties }) => properties['Entry ID'] === entries[0].id);
    expect(links).toEqual([
      `https://git.example.com/team/shop/commit/${entries[0].commit}`,
      `https://www.notion.so/${id.replaceAll('-', '')}`,
    ]);
  });

  test('search and filters are kept in the URL, and what they select can be copied as a digest', async () => {
    await page.goto(url);
    await page.getByLabel('Project').selectOption('shop');
    await shown('.entry h3').toEqual(['쿠폰 추가', HOSTILE]);
    await page.getByRole('searchbox').fill('쿠폰');
    await page.reload();
    await shown('.entry h3').toEqual(['쿠폰 추가']);
    await page.getByText('Copy as digest').click();
    await page.getByText('Copied').waitFor();
    expect(await page.evaluate('navigator.clipboard.readText()')).toMatch(/### shop · coupons.*\n- 쿠폰 추가/);
    await page.getByLabel('Branch').selectOption('main');
    await shown('.empty h2').toEqual(['Nothing matches']);
  });

  test("the cost figures are those of report --json, and a click on a bar shows that day's entries", async () => {
    const { totals, uncommitted, budgets } = await home.json(['report', '--all', '--since', '30d']);
    const today = await home.json(['report', '--all', '--since', 'today']);
    await page.goto(`${url}&view=cost`);
    expect(await Promise.all(['total', 'per-commit', 'uncommitted', 'daily', 'monthly'].map(stat))).toEqual(
      [totals.costUsd, totals.costPerCommitUsd, uncommitted.costUsd, today.totals.costUsd, budgets[0].spentUsd].map(
        money,
      ),
    );
    expect(await stat('cache')).toBe(`${Math.round(100 * totals.cacheHitRate)}%`);

    await page.getByLabel('Period').selectOption('7d');
    await shown('table tr').toHaveLength(7);
    const { width, height } = await page.locator('canvas').boundingBox();
    await page.locator('canvas').click({ position: { x: width / 2 + 18, y: height / 2 } });
    await shown('.entry h3').toEqual(['Page the invoices for BILL-4 (#7)']);
    await page.goBack();
    await shown('nav [aria-current]').toEqual(['Cost']);
  });

  test('what shipped is what report --by outcome says, and outcomes, pull requests and tickets lead to their entries', async () => {
    const { rows } = await home.json(['report', '--all', '--by', 'outcome']);
    const costOf = (outcome) => money(rows.find(({ key }) => key === outcome).costUsd);
    await page.goto(`${url}&view=cost`);
    expect([await stat('shipped'), await stat('pending')]).toEqual([costOf('merged'), costOf('open')]);
    for (const name of ['#7 Page the invoices for BILL-4', 'BILL-4']) {
      await page.getByRole('link', { name, exact: true }).click();
      await shown('.entry .outcome, .entry .facts a[href^="?"]').toEqual(['Merged', 'PR #7', 'BILL-4']);
      await page.goBack();
    }
    await page.getByRole('link', { name: 'Open', exact: true }).click();
    await shown('.entry h3, .entry .asked, .entry .outcome').toEqual(['쿠폰 추가', 'A private wish', 'Open']);
  });

  test('the rhythm has five months, and each day the active time of pace --json', async () => {
    await page.goto(`${url}&view=rhythm`);
    await shown('.months h3').toHaveLength(5);
    const { days } = await home.json(['pace', '--month']);
    const { calendar } = await (await fetch(url.replace('/?', '/api/rhythm?'))).json();
    expect(calendar.slice(-days.length)).toEqual(days);
    expect(await page.locator('.months .heat-4').first().getAttribute('title')).toMatch(/: (1h|\d\dm)/);
  });

  test("an entry's details give the command that resumes its session", async () => {
    await page.goto(url);
    await page.locator('.entry summary').first().click();
    await shown('.resume code').toEqual([expect.stringMatching(`^cd ${shop.path} && claude --resume [\\da-f-]{36}$`)]);
  });

  test('a live session appears, changes and notifies without a reload', async () => {
    await page.addInitScript(`window.Notification = class extends Notification {
      static requestPermission = async () => 'granted';
      constructor(title) { super(title); window.notified = title; }
    }`);
    await page.goto(`${url}&view=live`);
    await shown('.empty h2').toEqual(['No session is running']);
    await page.getByText('Notify me').click();
    const update = liveSession(home, home.session(shop.path).prompt(HOSTILE), { status: 'busy' });
    await shown('.session .chip, .session h3, .day h2').toEqual(['shop · coupons', 'busy', HOSTILE]);

    update({ status: 'waiting', waitingFor: 'permission prompt' });

    await shown('.session .question').toEqual(['permission prompt']);
    await expect.poll(() => page.evaluate('window.notified'), SOON).toBe('shop is asking');
  });

  test('every view is reached by keyboard and fits 400 px, in Korean and in the dark', async () => {
    await page.setViewportSize({ width: 400, height: 800 });
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.goto(`${url}&lang=ko`);
    for (const name of ['일지', '비용', '리듬', '실시간']) {
      await page.keyboard.press('Tab');
      await page.keyboard.press('Enter');
      await shown('nav [aria-current]').toEqual([name]);
      await page.locator('main .card').first().waitFor();
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(400);
    }
    expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');
  });

  test('an export works from one file, without prompts or local paths, and anonymised without names or text', async () => {
    const file = join(home.path, 'report.html');
    const { totals } = await home.json(['report', '--all']);
    await home.ok(['dashboard', '--export', file]);
    await page.goto(pathToFileURL(file).href);
    await expectHostileTextInert();
    for (const secret of ['private wish', home.scratch, 'hunter2'])
      expect(readFileSync(file, 'utf8')).not.toContain(secret);

    await home.ok(['dashboard', '--export', file, '--anonymize']);
    await page.goto(`${pathToFileURL(file).href}?view=cost`);
    expect(await stat('total')).toBe(money(totals.costUsd));
    expect(readFileSync(file, 'utf8')).not.toMatch(/shop|billing|BILL-4|"#7|coupons|쿠폰|invoices|hacked|example\.com/);
  });

  test('what Notion has not taken yet is shown as waiting', async () => {
    const { home: own, repo } = await installed();
    const address = await startDashboard(own);
    await page.goto(address);
    await shown('.empty h2').toEqual(['No entries yet']);
    await repo.commit('Unsent', undefined, { WORKLOG_DEST: 'notion' });
    await repo.worklog(['flush']);
    await page.reload();
    await shown('.entry .asking').toEqual(['waiting to be sent']);
    await shown('.notice').toEqual([expect.stringContaining('Notion')]);
    await page.goto('about:blank');
  });
});
