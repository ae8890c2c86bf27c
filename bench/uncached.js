import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../dist/files/mappings.js';
import { authorizationHeader, parametersBody } from '../dist/kanta/request.js';
import { patientsQuery } from '../dist/prescriptions/query.js';
import { generatedIdentityCode } from '../dist/sandbox/register/generate.js';
import { loadSettings } from '../dist/settings/load.js';
import { loadRequestLayout } from '../dist/settings/request-layout.js';
import { newFolder, start, startService, USER } from './processes.js';
import { sideBySide } from './statistics.js';
import { requestsPerSecond } from './wrk.js';

const patient = generatedIdentityCode(0);
const PATH = `/fhir/MedicationRequest?patient.identifier=${patient}`;
/** The cache is for one user, so a user who has never asked always misses it. */
const AS_NEW_USERS = `
local round, count = os.time(), 0
request = function()
  count = count + 1
  wrk.headers["X-Kanta-User-Id"] = round .. "-" .. count
  return wrk.format()
end`;

export async function measure(report) {
  const service = await startService('--prescriptions 30');
  const script = join(newFolder(), 'request.lua');
  writeFileSync(script, AS_NEW_USERS);
  const load =
    ({ url }) =>
    () =>
      requestsPerSecond(url + PATH, service.headers, ['-c16', '-s', script]);
  const servers = { ours: load(service), proxy: load(await startProxy(service)) };

  await sideBySide(2, servers);
  const { ratio, typical } = await sideBySide(5, servers);
  if ((await service.metric('answers_total{source="cache"}')) > 0)
    throw new Error('Some answers came from the cache.');
  report(
    'Uncached answers, against a proxy that parses and rewrites the JSON',
    ratio('ours', 'proxy'),
    { atLeast: 0.4 },
    `${Math.round(typical('ours'))} and ${Math.round(typical('proxy'))} a second`,
  );
}

function startProxy({ sandbox, settingsFile }) {
  const { kanta, clients } = loadSettings(settingsFile, {});
  const [{ id: organizationId, name: organizationName }] = clients[0].organizations;
  const layout = loadRequestLayout();
  return start([
    packageFile('bench/rivals.js'),
    'proxy',
    `${sandbox.url}/${layout.resourceType}/$${layout.operation}`,
    sandbox.dir,
    authorizationHeader({ values: { ...USER, organizationId, organizationName } }, kanta, layout),
    JSON.stringify(parametersBody(patientsQuery(layout, [patient]), layout)),
  ]);
}
