import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { medicinesText } from '../../src/cli/medicines-table.js';
import { tableLines } from '../../src/cli/table.js';
import { createMapper } from '../../src/mapping/mapper.js';
import { groupMedicines } from '../../src/mapping/medicines/medicines.js';
import { rawAnswer, rawPrescription } from '../support/prescriptions.js';

const mapper = createMapper();
const summary = mapper.summarize(
  mapper.mapAnswer([rawAnswer([rawPrescription()])]).prescriptions[0],
  'fi',
);

function textOf(summaries, head = {}, asked = []) {
  const { complete = true } = head;
  const now = Date.parse(summary.authoredOn) + 86_400_000;
  const medications = groupMedicines(summaries, { now, isComplete: complete });
  return medicinesText(
    { complete, fetchedAt: null, issues: [], assumed: [], medications, ...head },
    asked,
  );
}

test('a narrow table keeps within its width, and loses no character of any cell', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'aä0,5 '), maxLength: 80, size: 'max' });
  fc.assert(
    fc.property(fc.tuple(cell, cell, cell), fc.integer({ min: 34, max: 120 }), (row, width) => {
      const [, rule, ...lines] = tableLines(['A', 'B', 'C'], [row], width);
      expect(lines.filter((line) => line.length > width)).toEqual([]);
      const columns = [...rule.matchAll(/-+/g)].map(({ index, 0: { length } }) =>
        lines.map((line) => line.slice(index, index + length)).join(''),
      );
      const letters = (text) => text.replaceAll(' ', '');
      expect(columns.map(letters)).toEqual(row.map(letters));
    }),
    { seed: 15 },
  );
});

test("Kanta's text cannot steer the terminal or begin a line", () => {
  const hostile = 'a\x1b[2J\x9b1A\u202e\b\r\nWARNING: b';
  const text = textOf(
    [
      {
        ...summary,
        patient: { ...summary.patient, name: hostile },
        medicine: { ...summary.medicine, name: hostile },
        dosage: { ...summary.dosage, text: hostile },
      },
    ],
    { issues: [{ severity: 'warning', code: 'informational', message: hostile }] },
  );
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(text.match(/^WARNING/gm)).toHaveLength(1);
  expect(text.match(/a\uFFFD\[2J/g)).toHaveLength(4);
});

test('a state stands beside the prescription that it rests on, though a cancelled one is newer', () => {
  const medicineId = { id: '1.2.3', part: 1 };
  const cancelled = {
    ...summary,
    medicineId,
    id: '1.2.4',
    setId: '1.2.4',
    validity: 'cancelled',
    authoredOn: new Date(Date.parse(summary.authoredOn) + 3_600_000).toISOString(),
    dosage: { ...summary.dosage, text: 'Väärä annos.' },
  };
  const lines = textOf([cancelled, { ...summary, medicineId }]).split('\n');
  expect(lines.slice(3, 5).map((line) => line.split(/ {2,}/).slice(1, 3))).toEqual([
    ['in-use', summary.dosage.text],
    ['(same medicine)', 'Väärä annos.'],
  ]);
});

test('an incomplete answer never says that there are no prescriptions', () => {
  for (const asked of [[], ['010190-900P']]) {
    expect(textOf([], {}, asked)).toContain('has no prescriptions');
    expect(textOf([], { complete: false }, asked)).not.toContain('has no');
  }
});

test('what the table cannot show is pointed to', () => {
  const unmapped = [{ path: 'MedicationRequest.note', isModifier: false, value: 'x' }];
  expect(textOf([{ ...summary, unmapped: [] }])).not.toContain('unmapped');
  expect(textOf([{ ...summary, unmapped, dosage: { ...summary.dosage, text: null } }])).toMatch(
    /no text: see the summary.*has unmapped data/,
  );
});
