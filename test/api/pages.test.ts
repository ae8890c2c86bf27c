import { beforeAll, describe, expect, test } from '@jest/globals';
import { keyOf, PATIENTS, startAdapter } from '../support/adapter.js';
import { CHROMIUM, open, startBrowser } from '../support/browser.js';
import { startPrefixedAdapter } from '../support/prefix.js';

async function authorize(page) {
  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  await page.locator('#auth-bearer-value').fill(keyOf('ehr'));
  await page.locator('#auth-bearer-value').press('Enter');
  await page.getByRole('button', { name: 'Close', exact: true }).first().click();
}

/** Gives the answer's body as the page shows it. */
async function tryOut(page, operation) {
  const block = page.locator(`#operations-${operation}`);
  await block.locator('.opblock-summary-control').click();
  await block.getByRole('button', { name: 'Try it out' }).click();
  await block.getByRole('button', { name: 'Execute' }).click();
  return JSON.parse(await block.locator('.live-responses-table .highlight-code pre').innerText());
}

(CHROMIUM ? describe : describe.skip)('in Chromium', () => {
  let adapter, prefixed, browser;
  beforeAll(async () => {
    adapter = await startAdapter();
    prefixed = await startPrefixedAdapter();
    browser = await startBrowser();
  });

  test('/docs shows every route, and "Try it out" gives prescriptions', async () => {
    const { page, faults } = await open(browser, adapter.url, '/docs');
    await authorize(page);
    const routes = adapter.server.routes.filter(({ method }) => method !== 'HEAD');
    expect(await page.locator('.opblock').count()).toBe(routes.length);

    const { prescriptions } = await tryOut(page, 'Summary-searchPrescriptions');
    expect(prescriptions.map(({ patient }) => patient.identityCode)).toEqual(
      Array(4).fill(PATIENTS.everyday),
    );
    for (const operation of ['FHIR-search', 'FHIR-searchByForm'])
      expect(await tryOut(page, operation)).toMatchObject({ resourceType: 'Bundle', total: 4 });
    expect(await page.locator('.errors-wrapper').count()).toBe(0);
    expect(faults).toEqual([]);
  });

  test.each(['/docs', '/docs/'])('%s works under a path prefix', async (path) => {
    const { page, faults } = await open(browser, prefixed, path);
    expect(await tryOut(page, 'Operations-live')).toEqual({ status: 'live' });
    expect(faults).toEqual([]);
  });

  test('/status needs no script, follows the colour scheme, and fits a phone', async () => {
    await adapter.putList('ward-7', { patients: [PATIENTS.unknowns] });
    await adapter.runList('ward-7');
    const options = { javaScriptEnabled: false, viewport: { width: 360, height: 740 } };
    const { page, faults } = await open(browser, adapter.url, '/status', options);
    await page.getByRole('link', { name: 'Pause' }).click();
    await page.getByRole('link', { name: 'Resume' }).waitFor();
    expect(await page.getByRole('img', { name: 'by the minute' }).count()).toBe(3);
    expect(await page.getByRole('row', { name: 'ward-7' }).innerText()).toContain('1 of 1');

    const backgrounds = [];
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      backgrounds.push(await page.evaluate('getComputedStyle(document.body).backgroundColor'));
    }
    expect(backgrounds[0]).not.toBe(backgrounds[1]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(360);
    expect(faults).toEqual([]);
  });
});
