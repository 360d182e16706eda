import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { hasTool, toolsFolder } from './machine.mjs';

const name = ['chromium', 'chromium-browser', 'google-chrome'].find(hasTool);
export const BROWSER = process.env.WORKLOG_TEST_BROWSER ?? (name && join(toolsFolder(), name));

export async function openBrowser(home) {
  const browser = await chromium.launch({
    executablePath: BROWSER,
    env: home.env,
    args: ['--disable-gpu', '--disable-quic', '--disable-component-update'],
  });
  home.closers.push(() => browser.close());
  return browser;
}

/** Starts `worklog dashboard`, to be ended with the home, and returns the URL that it prints. */
export async function startDashboard(home) {
  const server = spawn(home.launcher, ['dashboard', '--no-open'], {
    cwd: home.path,
    env: home.env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  home.closers.push(() => server.kill());
  return String((await once(server.stdout, 'data'))[0]).trim();
}
