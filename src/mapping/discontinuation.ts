import { objectsOf, textOf } from '../fhir/elements.js';
import type { JsonObject } from '../fhir/json.js';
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
  const holding = (types: string[], names: string[]): JsonObject[] => {
    const named = all.filter(({ url }) => names.includes(textOf(url) ?? ''));
    const unnamed = all.filter(({ url }) => !knownNames.includes(textOf(url) ?? ''));
    return (named.length > 0 ? named : unnamed).filter((part) =>
      types.some((type) => type in part),
    );
  };
  return {
    date: read.agreed(holding(['valueDate', 'valueDateTime'], parts.stopDate), textOf),
    reason: read.agreed(
      holding(['valueCoding', 'valueCodeableConcept'], parts.stopReason),
      (reason) => read.concept(reason, codeSystems.stopReason),
    ),
    text: read.agreed(holding(['valueString'], parts.stopText), textOf),
  };
}
