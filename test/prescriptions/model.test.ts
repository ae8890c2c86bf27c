import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { isDeepStrictEqual } from 'node:util';
import { generatedIdentityCode } from '../../src/sandbox/register/generate.js';
import { SANDBOX_PRESCRIBER_ID } from '../../src/sandbox/register/patients.js';
import { Housekeeping } from '../../src/sync/housekeeping.js';
import { serveHere, startAdapter, USER } from '../support/adapter.js';
import { passSeconds } from '../support/clock.js';
import { describeOnBothDatabases, newSqlite } from '../support/databases.js';

// The model is the list of all that any process has seen. Whatever a store serves must be an answer
// in that list, with nothing after it that disagrees, refuses or purges.

const OWNER = USER['X-Kanta-User-Id'];
const index = fc.nat(1);
const user = fc.constantFrom(OWNER, OWNER, SANDBOX_PRESCRIBER_ID);
const step = (name, weight, fields = {}) => ({
  weight,
  arbitrary: fc.record({ name: fc.constant(name), replica: index, patient: index, ...fields }),
});
const steps = fc.array(
  fc.oneof(
    step('read', 6, {
      user,
      cacheControl: fc.constantFrom('', 'max-age=900', 'max-stale', 'no-cache', 'no-store'),
    }),
    step('readOne', 2, { user, which: index }),
    step('change', 5, {
      which: index,
      change: fc.constantFrom('cancel', 'correct', 'dispense', 'deny', 'allow', 'prescribe'),
    }),
    step('sync', 2),
    step('refuse', 1, { user, fault: fc.constantFrom('html-403', 'reject-400', 'short') }),
    step('purge', 1),
    step('restart', 1),
    step('tidy', 1),
  ),
  { minLength: 15, maxLength: 15 },
);

const bySet = (resources) =>
  Object.fromEntries(resources.map((each) => [each.identifier[1].value, each]));
const viewOf = (bundle) =>
  bySet(
    (bundle.entry ?? []).map(({ resource }) => resource).filter(({ identifier }) => identifier),
  );
const as = (id, cacheControl) => ({ 'X-Kanta-User-Id': id, 'Cache-Control': cacheControl });

function outdates(event, { user, patient, view }) {
  if (event.patient !== patient) return false;
  if (event.isPurge) return true;
  const differs = (set) => !isDeepStrictEqual(event.view[set], view[set]);
  if (Object.keys(event.view).some((set) => set in view && differs(set))) return true;
  if (event.user !== user) return false;
  if (event.isRefusal) return true;
  return (event.sets ?? Object.keys({ ...view, ...event.view })).some(differs);
}

class World {
  history = [];
  served = { hits: 0, exported: 0 };

  constructor(replicas, witness) {
    Object.assign(this, { replicas, witness, sandbox: witness.sandbox });
  }

  /** Asked through a service with a database of its own, so that the replicas learn nothing of it. */
  async truth(user, patient) {
    return viewOf(
      (await this.witness.search(`patient.identifier=${patient}`, as(user, 'no-cache'))).body,
    );
  }

  async read({ service, user, patient, cacheControl }) {
    const { status, headers, body } = await service.search(
      `patient.identifier=${patient}`,
      as(user, cacheControl),
    );
    if (status !== 200) return;
    const answer = { user, patient, view: viewOf(body) };
    if (headers['cache-status'].includes('miss')) return this.history.push(answer);
    this.served.hits += 1;
    this.expectStanding(answer);
  }

  async readOne({ service, user, patient, which }) {
    const set = Object.keys(await this.truth(SANDBOX_PRESCRIBER_ID, patient)).sort()[which];
    if (!set) return;
    const { body } = await service.search(`identifier=${set}`, as(user, 'no-cache'));
    this.history.push({ user, patient, view: viewOf(body), sets: [set] });
  }

  async change({ patient, which, change }) {
    const set = Object.keys(await this.truth(SANDBOX_PRESCRIBER_ID, patient)).sort()[which];
    this.sandbox.change(patient, change, set?.replace('urn:oid:', ''));
  }

  async sync({ service }) {
    await service.putList('ward', { patients: this.patients });
    expect((await service.runList('ward')).state).toBe('succeeded');
    for (const patient of this.patients) {
      this.history.push({ user: OWNER, patient, view: await this.truth(OWNER, patient) });
    }
    this.listed = new Set(this.patients);
  }

  async refuse({ service, user, patient, fault }) {
    this.sandbox.fail(fault);
    const { body } = await service.search(`patient.identifier=${patient}`, as(user, 'no-cache'));
    this.history.push({ user, patient, view: viewOf(body), isRefusal: true });
  }

  async purge({ service, patient }) {
    if (!this.listed.delete(patient)) return;
    await service.putList('ward', { patients: [...this.listed] });
    this.history.push({ patient, isPurge: true });
  }

  async restart({ service, replica }) {
    await service.close();
    this.replicas[replica] = await serveHere(service);
  }

  /** Long enough for observations to be trimmed, and short enough for the stores to keep answers. */
  async tidy({ service }) {
    passSeconds(310);
    await service.server.app.get(Housekeeping).run();
  }

  /** With Kanta down, so that looking teaches the replicas nothing. */
  async lookInEveryStore() {
    this.sandbox.fail('error-500', Infinity);
    for (const service of this.replicas) {
      for (const patient of this.patients) {
        for (const user of [OWNER, SANDBOX_PRESCRIBER_ID]) {
          await this.read({ service, user, patient, cacheControl: 'stale-if-error=900' });
        }
      }
    }
    this.sandbox.recover();
    const { status, text } = await this.replicas[0].get('/v1/sync/lists/ward/export');
    const lines =
      status === 200
        ? text
            .split('\n')
            .slice(0, -1)
            .map((line) => JSON.parse(line))
        : [];
    for (const patient of this.patients) {
      const own = lines.filter((line) => JSON.stringify(line).includes(patient));
      if (own.length === 0) continue;
      this.served.exported += 1;
      this.expectStanding({ user: OWNER, patient, view: bySet(own) });
    }
  }

  expectStanding(answer) {
    const seenAt = this.history.findLastIndex((event) => isDeepStrictEqual(event, answer));
    expect(seenAt).not.toBe(-1);
    expect(this.history.slice(seenAt + 1).filter((event) => outdates(event, answer))).toEqual([]);
  }
}

describeOnBothDatabases('two replicas', (newDatabase) => {
  test('never serve an older answer after a newer one, whatever happens in whatever order', async () => {
    const first = await startAdapter({
      settings: {
        storage: { url: await newDatabase() },
        kanta: { circuit: { failures: 1000 } },
        limits: { requestsPerSecond: 100_000 },
      },
      sandbox: { prescriptionsPerPatient: 2 },
    });
    const witness = await serveHere(first, { KANTA_ADAPTER__STORAGE__URL: await newSqlite() });
    const world = new World([first, await serveHere(first)], witness);
    let patientsMade = 0;

    const property = fc.asyncProperty(steps, async (sequence) => {
      world.patients = [0, 1].map(() => generatedIdentityCode(patientsMade++));
      for (const each of [{ name: 'sync', replica: 0 }, ...sequence]) {
        const service = world.replicas[each.replica];
        await world[each.name]({ ...each, service, patient: world.patients[each.patient] });
        passSeconds(2);
        await world.lookInEveryStore();
      }
    });
    await fc.assert(property, {
      seed: 10,
      numRuns: Number(process.env.MODEL_RUNS ?? 8),
      endOnFailure: true,
    });
    // A store that served nothing would keep the rule too.
    expect(Math.min(world.served.hits, world.served.exported)).toBeGreaterThan(50);
  }, 1_800_000);
});
