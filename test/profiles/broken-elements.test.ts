import { describe, expect, test } from '@jest/globals';
import { choiceName, shapeOf } from '../../src/fhir/r4.js';
import { errorsOf, neighbour, validator } from './support.js';

const SITE = { coding: [{ system: 'urn:oid:1.2.246.537.5.163', code: 'T1', display: 'Testi' }] };
const extensionIn = (holder) => holder.extension[0];

// For each definition: an example with every optional part that has rules of its own, the element
// in it that the definition is about, and how many elements are required, forbidden and fixed.
const CASES = {
  'disclosure-provenance': { counts: [28, 43, 7] },
  'disclosure-status': { example: 'disclosure-provenance', root: extensionIn, counts: [1, 1, 1] },
  'legal-representative': { counts: [8, 24, 0] },
  'self-care-plan': {
    enrich: (plan) => (plan.supportingInfo = [{ reference: 'QuestionnaireResponse/1' }]),
    counts: [22, 17, 4],
  },
  'insulin-dose': {
    enrich: (dose) => {
      dose.performer = [{ actor: { ...dose.subject } }];
      dose.dosage.site = structuredClone(SITE);
    },
    counts: [28, 12, 5],
  },
  'creating-application': { example: 'self-care-plan', root: extensionIn, counts: [4, 1, 3] },
  'careplan-identifier': { root: extensionIn, counts: [1, 1, 1] },
  'manufacturing-batch': { root: ({ batch }) => extensionIn(batch), counts: [12, 14, 14] },
};

const fixedOf = (element) => Object.entries(element).find(([key]) => key.startsWith('fixed'))?.[1];

/** The object that holds an element, and the element's place in it. Missing parents are added. */
function locate(root, id, elements) {
  const [type, ...steps] = id.split('.');
  let place = { value: root, type };
  for (const [depth, step] of steps.entries()) {
    const [name, slice] = step.split(':');
    const holder = place.value;
    const shape = shapeOf(place.type);
    const keys = [...shape.keys()].filter((key) =>
      name.endsWith('[x]') ? key.startsWith(choiceName(name, '')) : key === name,
    );
    const key = keys.find((each) => each in holder) ?? keys[0];
    const { type: valueType, isList } = shape.get(key);
    if (depth < steps.length - 1) holder[key] ??= isList ? [{}] : {};
    const sliceId = [type, ...steps.slice(0, depth + 1)].join('.');
    const index = slice && isList ? indexOfSlice(holder[key], sliceId, elements) : 0;
    const value = isList ? holder[key]?.[index] : holder[key];
    place = { holder, key, index, isList, slice, type: valueType, value };
  }
  return place;
}

function indexOfSlice(items, sliceId, elements) {
  const marks = elements
    .filter(({ id }) => id === sliceId || id.startsWith(`${sliceId}.`))
    .map((element) => fixedOf(element) ?? element.type?.[0].profile?.[0])
    .filter(Boolean);
  return items.findIndex((item) =>
    marks.every((mark) => JSON.stringify(item).includes(`"${mark}"`)),
  );
}

describe.each(Object.entries(CASES))('%s', (name, { example = name, root, enrich, counts }) => {
  const elements = validator.findProfile(name).differential.element;
  const idsOf = (holds) =>
    elements.filter((each) => each.id.includes('.') && holds(each)).map(({ id }) => id);
  const required = idsOf(({ min }) => min > 0);
  const forbidden = idsOf(({ max }) => max === '0');
  const fixed = idsOf(fixedOf);

  function errorsAfter(change, id) {
    const resource = neighbour(`${example}.example`);
    enrich?.(resource);
    if (id) {
      const place = locate(root ? root(resource) : resource, id, elements);
      // Either coding of the insulin would do alone, so the one not being broken is taken away.
      if (/(VNR|insulin)Code\./.test(id))
        resource.medicationCodeableConcept.coding = [place.holder];
      change(place);
    }
    return errorsOf(resource, name);
  }

  test('the example conforms until it is broken', () => {
    expect(errorsAfter()).toEqual([]);
  });

  test('no rule has gone missing from the definition', () => {
    expect([required.length, forbidden.length, fixed.length]).toEqual(counts);
  });

  test.each(required)('%s may not be left out', (id) => {
    const errors = errorsAfter(({ holder, key, index, isList, slice, value }) => {
      expect(value).toBeDefined();
      if (slice && isList && holder[key].length > 1) holder[key].splice(index, 1);
      else delete holder[key];
    }, id);
    expect(errors).not.toEqual([]);
  });

  test.each(forbidden)('%s may not be there', (id) => {
    let added;
    const errors = errorsAfter(({ holder, key, isList, type }) => {
      const value = type === 'boolean' || (/^[a-z]/.test(type) ? 'x' : { id: 'x' });
      holder[(added = key)] = isList ? [value] : value;
    }, id);
    expect(errors).toContainEqual(
      expect.objectContaining({
        path: expect.stringContaining(`.${added.replace(/^(value|occurred).*/, '$1')}`),
        message: expect.stringContaining('not allowed'),
      }),
    );
  });

  const OTHER_CODES = { status: 'on-hold', intent: 'order' };
  // A part under another URL is another part, and the slicing is open to those.
  const isOptionalPart = (id) => name === 'manufacturing-batch' && id.includes(':');
  for (const id of fixed.filter((each) => !isOptionalPart(each))) {
    test(`${id} may not have another value`, () => {
      const errors = errorsAfter(({ holder, key, index, isList, value }) => {
        const other = OTHER_CODES[key] ?? `${value}x`;
        if (isList) holder[key][index] = other;
        else holder[key] = other;
      }, id);
      expect(errors).not.toEqual([]);
    });
  }

  for (const id of idsOf(({ max }) => max === '1')) {
    test(`${id} may not repeat`, () => {
      const errors = errorsAfter(({ holder, key, isList, value }) => {
        expect(value).toBeDefined();
        holder[key] = [...(isList ? holder[key] : [value]), value];
      }, id);
      expect(errors).not.toEqual([]);
    });
  }
});
