import { createRequire } from 'node:module';
import { expect, test } from '@jest/globals';
import { PagesService } from '../../src/api/pages/pages.service.js';
import { TEST_PATIENTS } from '../../src/sandbox/register/patients.js';
import { keyOf, PATIENTS, startAdapter } from '../support/adapter.js';
import { CHROMIUM, open, startBrowser } from '../support/browser.js';

(CHROMIUM ? test : test.skip)('the viewer shows medicines, FHIR and failures', async () => {
  const { url, server } = await startAdapter({
    settings: { operations: { viewer: true }, kanta: { medicationList: { enabled: true } } },
  });
  const user = { userId: '999900', userName: 'Testi', authMethod: '1', reason: '1' };
  server.app.get(PagesService).preset = {
    apiKey: keyOf('ehr'),
    user,
    patients: Object.values(TEST_PATIENTS),
  };
  const { page, faults } = await open(await startBrowser(), url, '/viewer');
  page.setDefaultTimeout(15_000);
  await page.locator('.name').nth(3).waitFor();
  await page.selectOption('#patient', PATIENTS.discontinued);
  await page.locator('.lane .pause').first().waitFor();
  if (process.env.VIEWER_PICTURE) await page.screenshot({ path: process.env.VIEWER_PICTURE });
  await page.locator('.name').first().press('Enter');
  expect(await page.locator('pre').nth(1).innerText()).toContain('"MedicationRequest"');
  expect(await page.locator('td .check').count()).toBe(0);
  await page.selectOption('#source', 'current');
  await page.locator('.name').first().press('Enter');
  expect(await page.locator('pre').nth(1).innerText()).toContain('"MedicationRequest"');
  expect(await page.locator('td .check').allInnerTexts()).toEqual([]);
  await page.evaluate(createRequire(import.meta.url)('axe-core').source);
  expect(await page.evaluate('axe.run().then((r) => r.violations.map((v) => v.id))')).toEqual([]);
  await page.selectOption('#source', 'search');
  await page.locator('.name').first().waitFor();
  await page.setViewportSize({ width: 375, height: 700 });
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);

  const hostile = '<img src=x onerror=alert(1)>';
  await page.route(
    '**/v1/medications/search',
    async (route) => {
      const json = await (await route.fetch()).json();
      json.medications[0].medicine.name = hostile;
      await route.fulfill({ json: { ...json, complete: false } });
    },
    { times: 1 },
  );
  await page.selectOption('#patient', PATIENTS.everyday);
  expect(await page.locator('.name').first().innerText()).toContain(hostile);
  expect(await page.locator('#answer').innerText()).toContain('This answer is incomplete.');
  await page.locator('.name').nth(1).click();
  await page.locator('.name').nth(2).click();
  expect(await page.locator('table').innerText()).toContain('"value": 0.50');
  expect(page.url()).toBe(`${url}/viewer`);
  expect(faults).toEqual([]);

  await page.selectOption('#patient', PATIENTS.rejected);
  expect(await page.getByRole('alert').innerText()).toContain('the medicines are not known');
  expect(await page.locator('table').count()).toBe(0);
});

test('the viewer is off by default, and / does not link to it', async () => {
  const { get } = await startAdapter();
  const { status, text } = await get('/viewer');
  expect([status, text]).toEqual([404, expect.stringContaining('operations.viewer')]);
  expect((await get('/')).text.match(/(?<=<a href=")\w+/g)).toEqual(['docs', 'status']);
});
