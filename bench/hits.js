import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../dist/files/mappings.js';
import { generatedIdentityCode } from '../dist/sandbox/register/generate.js';
import { databases } from './database.js';
import { newFolder, start, startService } from './processes.js';
import { sideBySide } from './statistics.js';
import { requestsPerSecond } from './wrk.js';

const patient = generatedIdentityCode(0);
const REQUESTS = {
  'FHIR search': {
    method: 'GET',
    path: `/fhir/MedicationRequest?patient.identifier=${patient}`,
    target: 0.4,
  },
  Summary: {
    method: 'POST',
    path: '/v1/prescriptions/search',
    body: { patients: [patient] },
    target: 0.3,
  },
};

export async function measure(report) {
  for await (const [database, storage] of databases()) {
    const service = await startService('--prescriptions 30', {
      CACHE__TTL_SECONDS: 3600,
      ...storage,
    });
    for (const [name, request] of Object.entries(REQUESTS)) {
      const { ratio, detail } = await compare(service, request);
      report(
        `${name} hits on ${database}, against bare node:http`,
        ratio,
        { atLeast: request.target },
        detail,
      );
    }
    await service.stop();
  }
}

async function compare(service, { method, path, body }) {
  const dir = newFolder();
  const [answer, script] = [join(dir, 'answer.json'), join(dir, 'request.lua')];
  const bytes = await service.call(method, path, body);
  writeFileSync(answer, bytes);
  writeFileSync(
    script,
    `wrk.method = "${method}"\n${body ? `wrk.body = '${JSON.stringify(body)}'` : ''}`,
  );
  const load =
    ({ url }) =>
    () =>
      requestsPerSecond(url + path, service.headers, ['-c32', '-s', script]);
  const bare = await start([packageFile('bench/rivals.js'), 'bare', answer]);
  const servers = { ours: load(service), bare: load(bare) };

  await sideBySide(1, servers);
  const { ratio, typical } = await sideBySide(5, servers);
  const rates = `${Math.round(typical('ours'))} and ${Math.round(typical('bare'))} a second`;
  return {
    ratio: ratio('ours', 'bare'),
    detail: `${rates}, ${Math.round(bytes.length / 1000)} kB`,
  };
}
