// Random changes to an answer, for the property tests of the search and of the medication list.
import fc from 'fast-check';

/** Every place in a value that can be overwritten. */
export const placesIn = (holder, path = '') =>
  Object.entries(holder).flatMap(([key, value]) => [
    { holder, key, path: `${path}.${key}` },
    ...(value && typeof value === 'object' ? placesIn(value, `${path}.${key}`) : []),
  ]);

// Names that mean something somewhere, so that many land where the summary reads or nearly does.
const name = fc.constantFrom(
  ...`text display code system value unit use id url reference type period start end coding identifier name
      extension modifierExtension _text note count comparator valueString valueCoding doseQuantity boundsPeriod
      asNeededCodeableConcept medicationCodeableConcept given family profile language novel`.split(
    /\s+/,
  ),
);
const shape = fc.constantFrom(
  (mark) => mark,
  (mark) => [mark],
  (mark) => ({ text: mark }),
  (mark) => ({ value: 1, unit: mark }),
  (mark) => ({ unit: mark }),
  (mark) => ({ start: mark }),
  (mark) => ({ system: 'urn:test:other', code: mark }),
  (mark) => [{ url: 'urn:test:extension', valueString: mark }],
  (mark) => ({ coding: [{ system: 'urn:test:other', code: 'x', display: mark }] }),
);

/** Puts a mark in a new element, a new item of a list, a changed copy of an item, or a leaf. */
export function edit(raw, [number, newName, shapeOf, isCopy], mark) {
  const places = [{ holder: { raw }, key: 'raw', path: '' }, ...placesIn(raw)].filter(
    ({ path }) => path !== '.resourceType',
  );
  const { holder, key } = places[number % places.length];
  const old = holder[key];
  if (typeof old !== 'object') holder[key] = mark;
  else if (!Array.isArray(old)) old[newName] ??= shapeOf(mark);
  else if (!isCopy || typeof old[0] !== 'object') old.push(shapeOf(mark));
  else {
    old.push(JSON.parse(JSON.stringify(old[0])));
    const leaves = placesIn(old.at(-1)).filter((each) => typeof each.holder[each.key] !== 'object');
    const leaf = leaves[number % leaves.length];
    leaf.holder[leaf.key] = mark;
  }
}

export const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), name, shape, fc.boolean()), {
  minLength: 1,
  maxLength: 5,
});

const replacement = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }).map((value) => () => structuredClone(value)),
  fc
    .constantFrom('#', '#1', '#2', 'Patient/2', 'Patient', 'constructor', '9')
    .map((text) => () => text),
  fc.constantFrom(
    () => undefined,
    (old) => [old],
    (old) => [old, structuredClone(old)],
    (old) => (Array.isArray(old) ? old[0] : { extension: old }),
  ),
);
export const damages = fc.array(fc.tuple(fc.nat(), replacement), { minLength: 1, maxLength: 4 });

export function damage(value, changes) {
  for (const [number, replace] of changes) {
    const places = placesIn(value);
    const { holder, key } = places[number % places.length];
    holder[key] = replace(holder[key]);
  }
  return value;
}
