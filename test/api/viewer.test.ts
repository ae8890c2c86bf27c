import { expect, test } from '@jest/globals';
import { PagesService } from '../../src/api/pages/pages.service.js';
import { TEST_PATIENTS } from '../../src/sandbox/register/patients.js';
import { keyOf, PATIENTS, startAdapter } from '../support/adapter.js';
import { CHROMIUM, open, startBrowser } from '../support/browser.js';

(CHROMIUM ? test : test.skip)('the viewer shows medicines, FHIR and failures', async () => {
  const { url, server } = await startAdapter({ settings: { operations: { viewer: true } } });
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
  await page.setViewportSize({ width: 375, height: 700 });
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
  expect(faults).toEqual([]);
  await page.selectOption('#patient', PATIENTS.rejected);
  expect(await page.getByRole('alert').innerText()).toContain('the medicines are not known');
  expect(await page.locator('table').count()).toBe(0);
});
