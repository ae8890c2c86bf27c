import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { PagesService } from '../api/pages/pages.service.js';
import { startServer } from '../api/server.js';
import { AdapterClient, contextHeaders } from '../client/client.js';
import { createCertificates, writeCertificates } from '../sandbox/certificates.js';
import { generatedIdentityCode } from '../sandbox/register/generate.js';
import { TEST_PATIENTS } from '../sandbox/register/patients.js';
import { type Sandbox, startSandbox } from '../sandbox/server.js';
import { loadSettings } from '../settings/load.js';
import { Log } from '../telemetry/log.js';
import { writeFirstSettings } from './init.js';
import { print, tell } from './output.js';
import { untilStopped } from './signals.js';

const USER = { userId: '999900', userName: 'Testi Lääkäri', authMethod: '1', reason: '1' };
const LIST = 'demo-ward';

export async function runDemo({ port }: { port: number }): Promise<number> {
  const stopped = untilStopped();
  const certificates = await createCertificates();
  const sandbox = await startSandbox({ certificates });
  const dir = mkdtempSync(join(tmpdir(), 'kanta-demo-'));
  try {
    writeCertificates(certificates, join(dir, 'sandbox'));
    const { file, apiKey } = writeFirstSettings(dir);
    // The real environment is left out, so that a demo can never reach a real Kanta or database.
    const settings = loadSettings(file, {
      KANTA_ADAPTER__SERVER__PORT: String(port),
      KANTA_ADAPTER__KANTA__BASE_URL: sandbox.baseUrl,
      KANTA_ADAPTER__KANTA__MEDICATION_LIST__ENABLED: 'true',
      KANTA_ADAPTER__OPERATIONS__VIEWER: 'true',
    });
    const server = await startServer(settings, new Log('warn'));
    server.app.get(PagesService).preset = {
      apiKey,
      user: USER,
      patients: Object.values(TEST_PATIENTS),
    };
    try {
      await present(server.url, apiKey, sandbox);
      await stopped;
    } finally {
      await server.close();
    }
  } finally {
    await sandbox.close();
    rmSync(dir, { recursive: true, force: true });
  }
  return 0;
}

async function present(url: string, apiKey: string, sandbox: Sandbox): Promise<void> {
  const curl = (path: string, ...options: string[]): string => {
    const headers = Object.entries({ Authorization: `Bearer ${apiKey}`, ...contextHeaders(USER) });
    return [
      `curl -sS '${url}${path}'`,
      ...headers.map(([name, value]) => `-H '${name}: ${value}'`),
      ...options,
    ].join(' \\\n  ');
  };
  const { changes, cursor } = await rehearseSync(
    new AdapterClient({ baseUrl: url, token: apiKey }),
    sandbox,
  );
  const body = JSON.stringify({ patients: [TEST_PATIENTS.everyday.identityCode] });

  tell(`The adapter is at ${url}. It calls the sandbox at ${sandbox.baseUrl} over mutual TLS.`);
  tell("\nPaste this into another terminal for a test patient's prescriptions:\n");
  print(curl('/v1/prescriptions/search', "-H 'Content-Type: application/json'", `-d '${body}'`));
  const patient = JSON.stringify({ patient: TEST_PATIENTS.everyday.identityCode });
  tell(`\nFor their medication list, post ${patient} to /v1/medication-list/search.`);
  tell(`\nThe list "${LIST}" was synchronised, a prescription was cancelled in the sandbox,`);
  tell(
    `and the list was synchronised again. Its feed now has:\n\n${JSON.stringify(changes, null, 2)}\n`,
  );
  tell(`With the same headers, that is GET /v1/sync/lists/${LIST}/changes?after=${cursor}`);
  tell(`\nSee the prescriptions in a browser:\n\n    ${url}/viewer`);
  tell(`\nThe API is at ${url}/docs and the status page at ${url}/status. Ctrl-C stops the demo.`);
}

async function rehearseSync(
  client: AdapterClient,
  sandbox: Sandbox,
): Promise<{ changes: object[]; cursor: string }> {
  const synchronise = async (): Promise<void> => {
    const { id } = await client.startRun(LIST);
    while ((await client.getRun(LIST, id)).finishedAt === null) await setTimeout(50);
  };
  await client.putList(USER, LIST, {
    patients: [0, 1, 2].map((index) => generatedIdentityCode(index)),
  });
  const patient = generatedIdentityCode(0);
  const { setId } = sandbox.change(patient, 'prescribe');
  await synchronise();
  const { next: cursor } = await client.getChanges(USER, LIST);
  sandbox.change(patient, 'cancel', setId);
  await synchronise();
  return { changes: (await client.getChanges(USER, LIST, cursor)).changes, cursor };
}
