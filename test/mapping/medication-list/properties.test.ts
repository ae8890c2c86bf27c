import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseJson, stringifyJson } from '../../../src/fhir/json.js';
import { listAnswer, wholeMedicine } from '../../support/medication-list.js';
import { documentOid, OTHER_PATIENT, PATIENT } from '../../support/prescriptions.js';
import { damage, damages, edit, edits, placesIn } from '../edits.js';
import { mapBundle, mapper } from '../support.js';
import { mapList, rowsOf, servedList } from './support.js';

const numRuns = Number(process.env.FUZZ_RUNS ?? 100);
const asList = (bundle, patients = [PATIENT]) =>
  mapper.mapAnswer([parseJson(stringifyJson(bundle))], { patients, kind: 'medication-list' });

describe('no damage to one medicine', () => {
  const check = (predicate) => fc.assert(fc.property(damages, predicate), { seed: 2026, numRuns });
  /** Beside a sound medicine. */
  function damaged(options, changes) {
    const entry = damage(listAnswer(wholeMedicine({ medicine: 2, ...options })).entry, changes);
    return {
      ...listAnswer([]),
      total: 14,
      entry: [...entry, ...listAnswer(wholeMedicine()).entry],
    };
  }

  test('crashes the mapping, loses another, goes unsaid, or brings a stopped medicine into use', () => {
    const sound = mapList(wholeMedicine()).medicationList;
    check((changes) => {
      const answer = asList(damaged({}, changes));
      expect(answer.medicationList.slice(-7)).toEqual(sound);
      expect(answer.isComplete && answer.medicationList.length < 14).toBe(false);
      const rows = rowsOf(answer, 'en');
      expect(rows.filter(({ state }) => state !== 'discontinued' && state !== 'unknown')).toEqual(
        [],
      );
      const shown = rows.flatMap((row) => [
        ...row.prescriptions,
        ...row.dispensations,
        ...row.stops,
        ...row.provenances,
      ]);
      expect(shown).toHaveLength(
        answer.medicationList.filter(({ kind }) => kind !== 'list').length,
      );
      expect(rows.flatMap((row) => row.prescriptions).map(({ id }) => id)).not.toContain(
        documentOid('2.9'),
      );
    });
  });

  test('changes when it is mapped again', () => {
    const resourcesOf = ({ medicationList }) =>
      stringifyJson(medicationList.map(({ fullUrl, resource }) => [fullUrl, resource]));
    check((changes) => {
      const answer = asList(damaged({}, changes));
      const again = mapBundle(parseJson(servedList(answer)));
      expect([resourcesOf(again), again.isComplete]).toEqual([
        resourcesOf(answer),
        answer.isComplete,
      ]);
    });
  });

  test("lets anything of a stranger's through", () => {
    check((changes) => {
      const { medicationList, issues } = asList(damaged({ patient: OTHER_PATIENT }, changes));
      expect([medicationList.length, stringifyJson(issues).includes(OTHER_PATIENT)]).toEqual([
        7,
        false,
      ]);
    });
  });
});

describe('each leaf of a medicine is shown, unmapped or dropped on purpose', () => {
  /** The list in docs/medication-list.md, as paths in the entries. */
  const DROPPED = [
    /^\.\d+(\.contained\.\d+)?\.(id|meta\.(profile(\.\d+)?|versionId|lastUpdated))$/,
    /\.medicineClassification\.\d+\.type\.coding\.\d+\.display(\.0)?$/,
  ];
  const isDropped = (path) => DROPPED.some((dropped) => dropped.test(path));
  /** Undefined when something is withheld, which the answer then says. */
  function textOf(entries, language = 'fi') {
    const answer = asList(listAnswer(entries), []);
    return answer.medicationList.length === entries.length
      ? stringifyJson(rowsOf(answer, language))
      : void expect(answer.isComplete).toBe(false);
  }

  test('nothing is left of one that holds only what the rows read', () => {
    expect(textOf(wholeMedicine()).match(/"unmapped":\[./g)).toEqual(
      Array(7).fill('"unmapped":[]'),
    );
  });

  test('when any one is changed', () => {
    const before = textOf(wholeMedicine());
    let checked = 0;
    const lost = placesIn(wholeMedicine()).filter((_, index) => {
      const entries = wholeMedicine();
      const { holder, key, path } = placesIn(entries)[index];
      const old = holder[key];
      if (typeof old === 'object' || isDropped(path)) return false;
      holder[key] = { string: 'MARK-1', number: 424242, boolean: !old }[typeof old];
      const after = textOf(entries);
      if (after === undefined) return false;
      checked += 1;
      return typeof old === 'boolean' ? after === before : !after.includes(holder[key]);
    });
    expect([lost.map(({ path }) => path), checked > 400]).toEqual([[], true]);
  });

  test('when several are added and changed anywhere', () => {
    const property = fc.property(
      edits,
      fc.nat(6),
      fc.constantFrom('fi', 'en'),
      (all, entry, language) => {
        const entries = wholeMedicine();
        all.forEach((each, index) => edit(entries[entry], each, `MARK-${index}`));
        const marked = placesIn(entries).filter(({ holder, key }) => /^MARK-\d$/.test(holder[key]));
        const text = textOf(entries, language);
        const lost = marked.filter(
          ({ holder, key, path }) => text && !text.includes(holder[key]) && !isDropped(path),
        );
        expect(lost.map(({ path }) => path)).toEqual([]);
      },
    );
    fc.assert(property, { seed: 10, numRuns: numRuns * 2 });
  });
});
