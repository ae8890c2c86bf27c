import { generatedIdentityCode } from '../dist/sandbox/register/generate.js';
import { newPostgres } from './database.js';
import { atEnd, startService } from './processes.js';
import { relayTo } from './relay.js';
import { sideBySide } from './statistics.js';
import { requestsPerSecond } from './wrk.js';

const PATH = `/fhir/MedicationRequest?patient.identifier=${generatedIdentityCode(0)}`;

export async function measure(report) {
  const server = process.env.TEST_DATABASE_URL;
  if (!server) return console.log('The replicas part needs TEST_DATABASE_URL, and is left out.');
  const relay = await relayTo((await newPostgres(server)).url, { delayMs: 5 });
  atEnd(relay.close);
  const first = await startService('--prescriptions 5', {
    STORAGE__URL: relay.url,
    CACHE__TTL_SECONDS: 3600,
  });
  const second = await first.startReplica();
  const load = (replicas) => async () => {
    const rates = replicas.map(({ url }) => requestsPerSecond(url + PATH, first.headers, ['-c4']));
    return (await Promise.all(rates)).reduce((sum, rate) => sum + rate);
  };
  const loads = { two: load([first, second]), one: load([first]) };

  await sideBySide(1, loads);
  const { ratio, typical } = await sideBySide(5, loads);
  report(
    'Hits on two replicas, against one',
    ratio('two', 'one'),
    { atLeast: 1.6 },
    `${Math.round(typical('two'))} and ${Math.round(typical('one'))} a second`,
  );
}
