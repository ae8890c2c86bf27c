import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { packageFile } from '../../src/files/mappings.js';
import { generatedAnswer } from '../../src/sandbox/register/generate.js';
import { keyOf, PATIENTS, startAdapter, USER } from '../support/adapter.js';
import { CHROMIUM, open, startBrowser } from '../support/browser.js';
import { until } from '../support/cleanup.js';
import { startPlainKanta } from '../support/plain-kanta.js';
import { startPrefixedAdapter } from '../support/prefix.js';
import { startCommand } from '../support/processes.js';
import { recordsOf } from '../support/records.js';

const VIEWER = { operations: { viewer: true } };
const PHONE = { viewport: { width: 360, height: 700 }, colorScheme: 'dark' };
const SETTLED = '#answer h2, #answer [role=alert]';

test('the viewer is off by default, and / does not link to it', async () => {
  const { get } = await startAdapter();
  for (const path of ['/viewer', '/viewer/main.js'])
    expect(await get(path)).toMatchObject({
      status: 404,
      text: expect.stringContaining('operations.viewer'),
    });
  expect((await get('/')).text.match(/(?<=<a [^>]*href=")\w+/g)).toEqual(['docs', 'status']);
});

test("a service's page holds no value, and may load only its own scripts", async () => {
  const { text, headers } = await (await startAdapter({ settings: VIEWER })).get('/viewer');
  expect(text.match(/<input[^>]* (value="[^"]|name=)/g)).toBeNull();
  expect(headers['content-security-policy']).toMatch(
    /^default-src 'none';.*form-action 'none'.*script-src 'self'; connect-src 'self'/,
  );
  expect(headers['content-security-policy']).not.toContain('unsafe');
});

(CHROMIUM ? describe : describe.skip)('in Chromium', () => {
  let browser;
  beforeAll(async () => void (browser = await startBrowser()));

  const shown = (page) => page.locator('#answer').innerText();
  const marks = (page) =>
    page.locator('.lane i').evaluateAll((all) => all.map(({ title }) => title));

  async function violations(page) {
    await page.evaluate(createRequire(import.meta.url)('axe-core').source);
    return page.evaluate('axe.run().then((r) => r.violations.map((v) => v.id))');
  }

  /** Fills the key and the user in, and gives a function that asks for a patient. */
  async function signIn(url, path = '/viewer') {
    const { page, faults } = await open(browser, url, path);
    await page.getByLabel('API key').fill(keyOf('ehr'));
    for (const [header, value] of Object.entries(USER)) await page.getByLabel(header).fill(value);
    const ask = async (patient) => {
      await page.getByLabel('Patient').fill(patient);
      await page.keyboard.press('Enter');
      await page.locator(SETTLED).waitFor();
      return shown(page);
    };
    return { page, faults, ask };
  }

  test('the demo opens ready, and reads well on a desktop and a phone', async () => {
    const [, url] = await startCommand(['demo', '--port', '0']).printed(
      'stderr',
      /(http:\S+)\/viewer/,
    );
    for (const options of [{ viewport: { width: 1280, height: 720 } }, PHONE]) {
      const { page, faults } = await open(browser, url, '/', options);
      expect(await violations(page)).toEqual([]);
      await page.getByRole('link', { name: 'Viewer' }).click();
      await page.locator(SETTLED).waitFor();
      expect(await shown(page)).toMatch(
        /Fetched from Kanta \d+ s ago.*Meaning assumed.*substitutionAllowed/s,
      );
      expect(await page.locator('.name').count()).toBe(4);
      expect(await marks(page)).toContainEqual(expect.stringMatching(/^Last dispensed: \d{4}-/));

      await page.selectOption('#patient', PATIENTS.discontinued);
      await page.locator('.lane .pause').waitFor();
      if (process.env.VIEWER_PICTURE && options !== PHONE)
        await page.screenshot({ path: process.env.VIEWER_PICTURE });
      const left = async (selector) => (await page.locator(selector).boundingBox()).x;
      const stopOf = (medicine) => left(`tbody:has-text("${medicine}") .lane .stop`);
      const today = await page
        .locator('.ticks b')
        .boundingBox()
        .then(({ x, width }) => x + width / 2 - 5);
      expect([(await stopOf('TESTATIN')) < today, (await stopOf('TESTIRITSIN')) > today]).toEqual([
        true,
        true,
      ]);

      for (const source of ['current', 'discontinued', 'search']) {
        await page.selectOption('#source', source);
        await page.locator('.name').first().click();
        expect(await page.locator('pre').nth(1).innerText()).toContain('"MedicationRequest"');
        expect(await page.locator('td .check').allInnerTexts()).toEqual([]);
      }
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(
        options.viewport.width,
      );
      expect([await violations(page), faults]).toEqual([[], []]);
    }
  });

  test('by keyboard alone it shows FHIR, audited, and leaves nothing in a URL or in storage', async () => {
    const { url, storage } = await startAdapter({ settings: VIEWER });
    const { page, faults } = await open(browser, url, '/viewer');
    const urls = [];
    page.on('request', (request) => urls.push(request.url()));
    // The patient, the source, the button, the heading of the key and the user, and their fields.
    for (const text of [
      PATIENTS.everyday,
      '',
      '',
      '',
      keyOf('ehr'),
      '999900',
      'Testi Lääkäri',
      '1',
      '1',
    ]) {
      await page.keyboard.press('Tab');
      await page.keyboard.type(text);
    }
    await page.keyboard.press('Enter');
    await page.locator(SETTLED).waitFor();
    await until(async () => {
      await page.keyboard.press('Tab');
      return (await page.locator(':focus').innerText()).includes('TESTILOL');
    });
    await page.keyboard.press('Space');
    expect(await page.locator('pre').nth(1).innerText()).toContain('"value": 0.50');
    expect(await page.locator('pre').first().innerText()).toContain('"value": 0.50');

    expect(
      (await recordsOf(storage)).map(({ action, context }) => [action, context.userName]),
    ).toEqual([
      ['medicines', 'Testi Lääkäri'],
      ['search', 'Testi Lääkäri'],
    ]);
    expect([...urls, page.url(), await page.title()].join()).not.toMatch(/010190|test-key|999900/);
    expect(
      await page.evaluate('localStorage.length + sessionStorage.length + document.cookie.length'),
    ).toBe(0);
    await page.goto(`${url}/health/live`);
    await page.goBack();
    expect(
      await page.locator('input').evaluateAll((all) => all.map(({ value }) => value).join('')),
    ).toBe('');
    expect([await shown(page), faults.filter((fault) => !fault.includes('404'))]).toEqual(['', []]);
  });

  test('no failure or incomplete answer looks like an empty list, or leaves the last patient shown', async () => {
    const { url, sandbox, close } = await startAdapter({ settings: VIEWER });
    const { page, ask } = await signIn(url);
    const fails = async (patient, cause) => {
      expect(await ask(patient)).toMatch(
        new RegExp(`^No answer: the medicines are not known.*${cause}`, 's'),
      );
      expect(await page.locator('#answer table, #answer h2').count()).toBe(0);
    };
    expect(await ask(PATIENTS.noPrescriptions)).toContain(
      'Kanta answered, and shows this user no medicines.',
    );
    await fails(PATIENTS.failing, '502.*Kanta failed');
    await fails(PATIENTS.rejected, '422');
    await fails('010190-900X', 'check character');
    sandbox.fail('short');
    const short = await ask(PATIENTS.contained);
    expect(short).toContain('This answer is incomplete.');
    expect(short).not.toContain('no medicines');
    expect(await ask(PATIENTS.unknowns)).toContain('gives no meaning to the status on-hold');

    sandbox.fail('error-500');
    await page.locator('.name').first().click();
    expect(await page.getByRole('alert').innerText()).toContain('The FHIR could not be fetched.');
    await page.getByLabel('X-Kanta-User-Id').fill('999901');
    expect(await shown(page)).toBe('');
    await page.selectOption('#source', 'current');
    await fails(PATIENTS.everyday, '501');
    await page.getByLabel('API key').fill('wrong');
    await fails(PATIENTS.everyday, '401');
    await close();
    await fails(PATIENTS.everyday, '');
  });

  test("Kanta's text stays text, a vague date is not guessed, and a late answer is dropped", async () => {
    const kanta = await startPlainKanta();
    const { url, storage } = await startAdapter({ settings: { ...VIEWER, kanta: kanta.settings } });
    const hostile = '<img src=x onerror=alert(1)></pre>';
    const bundle = JSON.parse(generatedAnswer(PATIENTS.everyday, 1, 1));
    const { resource } = bundle.entry.find(
      (each) => each.resource.resourceType === 'MedicationRequest',
    );
    resource.status = hostile;
    resource.dosageInstruction = [
      {
        text: hostile,
        timing: { repeat: { boundsPeriod: { start: '2026-03-31T22:30:00Z', end: '2026-06' } } },
      },
    ];
    let answerLate;
    kanta.answer = (response, { patients: [patient] }) => {
      if (patient === PATIENTS.everyday) response.end(JSON.stringify(bundle));
      else answerLate = () => response.end(generatedAnswer(patient, 3, 1));
    };
    const { page, ask, faults } = await signIn(url);
    await page.getByLabel('Patient').fill(PATIENTS.minor);
    await page.keyboard.press('Enter');
    await until(() => answerLate);
    expect(await ask(PATIENTS.everyday)).toContain(hostile);
    answerLate();
    await until(async () => (await recordsOf(storage)).length === 2);

    await page.locator('.name').click();
    expect(await page.locator('pre').nth(1).innerText()).toContain(hostile);
    expect(await shown(page)).not.toContain(PATIENTS.minor);
    expect(await page.locator('.lane .dosing.no-end').getAttribute('title')).toBe(
      'Dosing: 2026-04-01 to 2026-06',
    );
    expect([await page.locator('img').count(), faults]).toEqual([0, []]);
  });

  test("it works under a proxy's prefix, with or without a last slash", async () => {
    const url = await startPrefixedAdapter(VIEWER);
    for (const path of ['/viewer', '/viewer/']) {
      const { ask, faults } = await signIn(url, path);
      expect([await ask(PATIENTS.everyday), faults]).toEqual([
        expect.stringContaining('TESTILOL'),
        [],
      ]);
    }
  });

  test('it asks for a context field that the operator has declared', async () => {
    const layout = readFileSync(packageFile('mappings/request.yaml'), 'utf8')
      .replace(
        /^contextFields:.*/m,
        'contextFields: [{ name: consentType, header: X-Kanta-Consent-Type, required: true }]',
      )
      .replace(/^authorization:.*/m, '$&\n  consentType: $$consentType');
    const { url } = await startAdapter({
      settings: { ...VIEWER, mappings: { dir: 'own' } },
      files: { 'own/request.yaml': layout },
    });
    const { page, ask } = await signIn(url);
    expect(await ask(PATIENTS.everyday)).toContain('X-Kanta-Consent-Type is required');
    await page.getByLabel('X-Kanta-Consent-Type').fill('1');
    expect(await ask(PATIENTS.everyday)).toContain('TESTILOL');
  });
});
