import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { cleanUp } from './cleanup.js';

export const CHROMIUM =
  process.env.CHROMIUM ||
  ['chromium', 'chromium-browser']
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((dir) => join(dir, name)))
    .find((path) => existsSync(path));

export async function startBrowser() {
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
  cleanUp(() => browser.close());
  return browser;
}

/** `faults` gathers the console's errors, and requests to anywhere but under `root`, which are stopped. */
export async function open(browser, root, path, options = {}) {
  const page = await browser.newPage(options);
  cleanUp(() => page.close());
  page.setDefaultTimeout(120_000);
  const faults = [];
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  await page.route(
    ({ href }) => !href.startsWith(`${root}/`),
    (route) => {
      faults.push(`A request to ${route.request().url()}`);
      return route.abort();
    },
  );
  await page.goto(root + path);
  return { page, faults };
}
