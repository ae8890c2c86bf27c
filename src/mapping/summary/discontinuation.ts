import { objectsOf, textOf } from '../../fhir/elements.js';
import type { Read } from './element-reader.js';
import type { Reader } from './reader.js';
import type { Discontinuation } from './summary-types.js';

/** The names of the extension's parts are not known, so they are told apart by value type. */
export function discontinuationOf(read: Reader): Discontinuation | null {
  const { extensions, parts, codeSystems } = read.layout;
  const found = read.groups(read.request, extensions.discontinuation);
  if (found.length === 0) return null;
  const all = found.flatMap((extension) => [extension, ...objectsOf(extension.extension)]);
  const knownNames = [...parts.stopDate, ...parts.stopReason, ...parts.stopText];
  // A part that says what it is can't stand for another, even when its value has the wrong type.
  const part = <T>(types: string[], names: string[], value: Read<T>): T | null => {
    const named = all.filter(({ url }) => names.includes(textOf(url) ?? ''));
    const unnamed = all.filter(({ url }) => !knownNames.includes(textOf(url) ?? ''));
    return read.agreed(
      (named.length > 0 ? named : unnamed).filter((each) => types.some((type) => type in each)),
      (each) => read.extensionValue(each, [...names, ...extensions.discontinuation], value),
    );
  };
  return {
    date: part(['valueDate', 'valueDateTime'], parts.stopDate, read.text),
    reason: part(['valueCoding', 'valueCodeableConcept'], parts.stopReason, (holder, name) =>
      read.concept(holder, name, codeSystems.stopReason),
    ),
    text: part(['valueString'], parts.stopText, read.text),
  };
}
