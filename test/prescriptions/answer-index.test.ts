import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { supersedes } from '../../src/prescriptions/observations/supersedes.js';
import { AnswerIndex } from '../../src/prescriptions/sources/answer-index.js';

const oneOf = fc.constantFrom;
const DAY = 86_400_000;
const VERSIONS = [
  {
    id: '1',
    set: 'a',
    digest: 'x',
    authoredOn: '1970-01-02',
    matches: { type: '1' },
    isInUse: true,
    standing: { status: 'active' },
  },
  {
    id: '2',
    set: 'a',
    digest: 'y',
    authoredOn: '1970-01-05',
    matches: { type: '2' },
    standing: { status: 'cancelled' },
  },
  { id: '3', set: 'b', digest: 'z', authoredOn: '1970-01-05', matches: {}, isInUse: true },
];
const observation = (kind, patient) =>
  fc.record({
    kind,
    patient,
    operation: oneOf('search', 'search', 'list'),
    holdsAllInUse: oneOf(undefined, undefined, true),
    client: oneOf('ehr', 'ehr', 'other'),
    role: oneOf('nurse', 'doctor', 'pharmacist'),
    asked: oneOf(undefined, undefined, undefined, { ids: ['1'], sets: [] }),
    filters: oneOf(undefined, undefined, undefined, { type: ['1'] }),
    fetchedAt: oneOf(0, 3 * DAY, 9 * DAY),
    versions: fc.subarray(VERSIONS),
  });
const cached = observation(oneOf('answer'), oneOf('p', 'p', 'q'));
/** The same answers told to several users at several times, since those share a group. */
const entries = fc
  .array(fc.tuple(cached, fc.array(cached, { maxLength: 4 })), { maxLength: 4 })
  .map((groups) =>
    groups.flatMap(([first, others]) =>
      others.map(({ role, fetchedAt }) => ({ ...first, role, fetchedAt })),
    ),
  );

test('the index finds every entry that a scan of them all would drop, and none that was removed', () => {
  const newer = observation(
    oneOf('answer', 'answer', 'refusal', 'rejection', 'purge'),
    oneOf('p', 'p', null),
  );
  let dropped = 0;
  fc.assert(
    fc.property(entries, fc.nat(3), newer, (all, removed, event) => {
      const index = new AnswerIndex();
      all.forEach((each, key) => index.add(key, each));
      all.slice(0, removed).forEach((each, key) => index.remove(key, each));
      const found = index.candidates(event);
      const outdated = [...all.keys()].slice(removed).filter((key) => supersedes(event, all[key]));
      dropped += outdated.length;
      expect(outdated.filter((key) => !found.includes(key))).toEqual([]);
      expect(found.filter((key) => key < removed)).toEqual([]);
    }),
    { seed: 16, numRuns: 3000 },
  );
  expect(dropped).toBeGreaterThan(1000);
});

test("an answer that agrees with a thousand users' entries is compared with its own user's alone", () => {
  const told = (role) => ({
    kind: 'answer',
    operation: 'search',
    patient: 'p',
    client: 'ehr',
    role,
    fetchedAt: 9 * DAY,
    versions: VERSIONS,
  });
  const index = new AnswerIndex();
  for (let user = 0; user < 1000; user += 1) index.add(`key ${user}`, told(`user ${user}`));
  expect(index.candidates(told('user 7'))).toEqual(['key 7']);
});
