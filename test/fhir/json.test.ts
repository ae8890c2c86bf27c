import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as lossless from 'lossless-json';
import { JsonError, parseJson, stringifyJson } from '../../src/fhir/json.js';

test.each(['0.50', '[1.0,-0,1e2,1E+2,12345678901234567890]', '{"a":{"b":[0.10]},"c":2.500}'])(
  'numbers keep their digits: %s',
  (text) => expect(stringifyJson(parseJson(text))).toBe(text),
);

test('what only looks like a number inside a string is left alone', () => {
  const value = { 'a":1.0,': 'x: 0.50, \\', b: '[2.0]"' };
  expect(parseJson(JSON.stringify(value))).toEqual(value);
});

test('plain JSON.stringify writes a decimal as a number', () => {
  expect(JSON.stringify(parseJson('[0.50]'))).toBe('[0.5]');
});

test('any document comes back as lossless-json reads it', () => {
  const number = fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.\d{1,4})?([eE][+-]?\d{1,3})?$/);
  const text = fc
    .string({ unit: fc.constantFrom(...'"\\:,[]{} 0.5a\nä') })
    .map((s) => JSON.stringify(s));
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      number,
      text,
      fc.array(tie('json')).map((items) => `[ ${items.join(' ,\n')}]`),
      fc.array(tie('json')).map((items) => `{${items.map((item, at) => `"k${at}": ${item} `)}}`),
    ),
  }));
  fc.assert(
    fc.property(json, (source) => {
      expect(stringifyJson(parseJson(source))).toBe(lossless.stringify(lossless.parse(source)));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a text is refused exactly when JSON.parse refuses it', () => {
  const accepts = (parse, text) => {
    try {
      return parse(text) !== undefined;
    } catch {
      return false;
    }
  };
  const pieces = fc.constantFrom('{', '}', '[', ']', ':', ',', '"', '"a"', '1.0', '01', '\\', ' ');
  fc.assert(
    fc.property(
      fc.string({ unit: pieces, maxLength: 7 }),
      (text) => accepts(parseJson, text) === accepts(JSON.parse, text),
    ),
    { seed: 2, numRuns: 5000 },
  );
});

test('an error names the line and never quotes the text', () => {
  expect(() => parseJson('{\n"patient": "010190-900P" x}')).toThrow(
    new JsonError('not valid JSON (line 2)'),
  );
  expect(() => parseJson('[x010190-900P]')).toThrow(/^not valid JSON( \(line 1\))?$/);
});

test('deep nesting is refused', () => {
  expect(() => parseJson('['.repeat(100_000) + ']'.repeat(100_000))).toThrow('nested more than 64');
});
