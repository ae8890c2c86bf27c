import { setTimeout } from 'node:timers/promises';
import { contextHeaders } from '../../dist/client/client.js';
import { patientOfId } from '../../dist/sandbox/register/ids.js';
import { PATIENTS, USERS } from './ledger.js';
import { randomFrom } from './random.js';

const CLINICIANS = 6;
const LIST = '/v1/sync/lists/ward';
/** The oldest that an answer without a warning may be. Calls that start together share one. */
const DIRECTIVES = [
  { header: '', ageMs: 5000 },
  { header: '', ageMs: 5000 },
  { header: 'no-cache', ageMs: 100 },
  { header: 'max-age=600', ageMs: 5000 },
  { header: 'stale-if-error=600', ageMs: 5000 },
];

/** Clinicians, two clients' lists with their readers, an auditor, and prescribers who change things. */
export async function startTraffic({ replicas, sandbox, credentials }, ledger, seed) {
  const clients = Object.keys(credentials);
  const lists = clients.map((client, index) => ({
    client,
    user: USERS[index],
    cursor: '',
    changes: [],
  }));
  let answeredInARow = 0;
  const choice = randomFrom(seed, 'replica');

  /** Gives a successful answer, and else counts why there was none. */
  async function call({ client, user, header = '' }, method, path, body) {
    const { url, child } = choice.pick(replicas.filter((replica) => replica.url));
    const headers = {
      ...contextHeaders({ userId: user, userName: 'Testi', authMethod: '1', reason: '1' }),
      Authorization: `Bearer ${credentials[client]}`,
      'Cache-Control': header,
      'Content-Type': 'application/json',
    };
    let response;
    try {
      response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
      const text = await response.text();
      if (response.ok) return { text, requestId: response.headers.get('x-request-id') };
      ledger.count(`refused with ${response.status}`);
      if (
        ![502, 503, 504].includes(response.status) &&
        !(response.status === 409 && path.endsWith('export'))
      )
        ledger.fail(`${method} got ${text}`);
    } catch (error) {
      await setTimeout(200);
      // A stream that fails on its way is cut on purpose.
      if (child.signalCode === 'SIGKILL' || (response && path.endsWith('export')))
        ledger.count('cut off');
      else ledger.fail(`A request to a living replica was lost (${error.cause?.code}).`);
    }
    return undefined;
  }

  async function ask(random) {
    const [patient, user, client] = [PATIENTS, USERS, clients].map(random.pick);
    const { header, ageMs } = random.pick(DIRECTIVES);
    const askedAt = Date.now();
    const answer = await call({ client, user, header }, 'POST', '/v1/prescriptions/search', {
      patients: [patient],
    });
    answeredInARow = answer ? answeredInARow + 1 : 0;
    if (!answer) return;
    const { prescriptions, fetchedAt, issues } = JSON.parse(answer.text);
    const isStale = issues.some(({ message }) => message.includes('seconds old'));
    const freshAsOf = Math.max(Date.parse(fetchedAt), isStale ? 0 : askedAt - ageMs);
    const ids = prescriptions.map(({ id }) => id);
    ledger.judge({ ...answer, patient, user, ids, askedAt, freshAsOf });
    ledger.count(isStale ? 'answers that said they were old' : 'answers');
  }

  async function readExport(random) {
    const list = random.pick(lists);
    const askedAt = Date.now();
    const answer = await call(list, 'GET', `${LIST}/export`);
    if (!answer) return;
    const resources = answer.text.trim().split('\n').map(JSON.parse);
    const all = resources
      .filter(({ resourceType }) => resourceType === 'MedicationRequest')
      .map(({ id }) => id);
    const patients = new Set(all.map(patientOfId));
    for (const patient of patients) {
      const ids = all.filter((id) => patientOfId(id) === patient);
      ledger.judge({ ...answer, patient, user: list.user, ids, askedAt, freshAsOf: 0 });
    }
    if (patients.size < PATIENTS.length && resources.at(-1).resourceType !== 'OperationOutcome')
      ledger.fail(`Request ${answer.requestId}: a partial export that looks whole.`);
    ledger.count('exports');
  }

  /** Tells whether the feed has been read to its end. */
  async function readFeed(list) {
    const answer = await call(list, 'GET', `${LIST}/changes?after=${list.cursor}`);
    if (!answer) return false;
    const { changes, next, hasMore } = JSON.parse(answer.text);
    list.changes.push(...changes);
    if (changes.length > 0) ledger.feedReadings.push(answer.requestId);
    list.cursor = next;
    return !hasMore;
  }

  async function searchLog(random) {
    if (await call(lists[0], 'POST', '/v1/audit/search', { user: random.pick(USERS) }))
      ledger.count('searches of the audit log');
  }

  for (const patient of PATIENTS) ledger.addDenied(sandbox, patient);
  for (const list of lists)
    await call(list, 'PUT', LIST, { patients: PATIENTS, schedule: '*/2 * * * * *' });

  let isOn = true;
  const repeat = async ([pauseMs, work], index) => {
    const random = randomFrom(seed, `traffic ${index}`);
    while (isOn) await work(random).then(() => setTimeout(random.between(0, 2 * pauseMs)));
  };
  const loops = [
    ...Array(CLINICIANS).fill([40, ask]),
    [1000, readExport],
    [300, (random) => readFeed(random.pick(lists))],
    [2000, searchLog],
    [250, async (random) => ledger.correct(sandbox, random.pick(PATIENTS))],
    [2000, async (random) => ledger.prescribe(sandbox, random.pick(PATIENTS))],
  ].map((loop, index) => repeat(loop, index).catch((error) => ledger.fail(error.stack)));
  return {
    lists,
    readFeed,
    runsOf: async (list) =>
      JSON.parse((await call(list, 'GET', `${LIST}/runs`))?.text ?? '{"runs":[]}').runs,
    untilRecovered: async () => {
      answeredInARow = 0;
      while (answeredInARow < 100) await setTimeout(100);
    },
    stop: () => ((isOn = false), Promise.all(loops)),
  };
}
