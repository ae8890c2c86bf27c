import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../dist/files/mappings.js';
import { generatedIdentityCode } from '../dist/sandbox/register/generate.js';
import { newFolder, start, startService } from './processes.js';
import { sideBySide } from './statistics.js';
import { requestsPerSecond } from './wrk.js';

const patient = generatedIdentityCode(0);
const REQUESTS = {
  'FHIR search': ['GET', `/fhir/MedicationRequest?patient.identifier=${patient}`],
  Summary: ['POST', '/v1/prescriptions/search', { patients: [patient] }],
};

export async function measure(report) {
  const service = await startService('--prescriptions 30', { CACHE__TTL_SECONDS: 3600 });
  for (const [name, [method, path, body]] of Object.entries(REQUESTS)) {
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
    const rival = (kind) => start([packageFile('bench/rivals.js'), kind, answer]);
    const servers = {
      ours: load(service),
      bare: load(await rival('bare')),
      plain: load(await rival('plain')),
    };

    await sideBySide(1, servers);
    const { ratio, typical } = await sideBySide(5, servers);
    const detail = (other) =>
      `${Math.round(typical('ours'))} and ${Math.round(typical(other))} a second, ${Math.round(bytes.length / 1000)} kB`;
    report(
      `${name} hits, against bare node:http`,
      ratio('ours', 'bare'),
      { atLeast: 0.5 },
      detail('bare'),
    );
    report(
      `${name} hits, against the plain build`,
      ratio('ours', 'plain'),
      { atLeast: 15 },
      detail('plain'),
    );
  }
}
