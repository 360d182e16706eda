// Makes docs/dashboard.png. Given a folder, it puts every view there instead: light and dark, narrow, and in Korean.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { openBrowser, startDashboard } from '../tests/support/browser.mjs';
import { Home } from '../tests/support/home.mjs';
import { ROOT, toolsFolder } from '../tests/support/machine.mjs';
import { makeUpMonth } from './made-up-month.mjs';

const [folder] = process.argv.slice(2);
const LOOKS = [
  ['light', 'en', 1120],
  ['dark', 'en', 1120],
  ['light', 'en', 400],
  ['dark', 'ko', 400],
];
const shots = folder
  ? ['worklog', 'cost', 'rhythm', 'live'].flatMap((view) =>
      LOOKS.map((look) => [join(folder, `${view}-${look.join('-')}.png`), view, ...look]),
    )
  : [[join(ROOT, 'docs/dashboard.png'), 'cost', ...LOOKS[0]]];

const home = new Home();
try {
  await makeUpMonth(home);
  const url = await startDashboard(home);
  const page = await (await openBrowser(home)).newPage();
  for (const [path, view, theme, lang, width] of shots) {
    await page.setViewportSize({ width, height: 1000 });
    await page.goto(`${url}&${new URLSearchParams({ view, theme, lang })}`);
    await page.waitForSelector('.card');
    await page.waitForTimeout(300);
    await page.screenshot({ path, fullPage: view !== 'worklog' });
  }
} finally {
  await home.remove();
  rmSync(toolsFolder(), { recursive: true });
}
