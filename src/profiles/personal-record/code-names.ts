import { objectsOf, textOf } from '../../fhir/elements.js';
import type { Language } from '../../mapping/language.js';
import { type BuildOptions, refuse, validatorOf } from '../building.js';

export type NamedCoding = Record<'system' | 'code' | 'display', string>;

/** A code with its official name, from the same CodeSystem that the result is validated by. */
export function namedCoding(
  { system, code, path }: Record<'system' | 'code' | 'path', string>,
  language: Language,
  options: BuildOptions,
): NamedCoding {
  const codeSystem = validatorOf(options).definitions.find(({ url }) => url === system);
  const concept = objectsOf(codeSystem?.concept).find((each) => each.code === code);
  const designation = objectsOf(concept?.designation).find((each) => each.language === language);
  const display = textOf(designation?.value ?? concept?.display);
  return display
    ? { system, code, display }
    : refuse([{ path, message: `is not a code of ${system}` }]);
}
