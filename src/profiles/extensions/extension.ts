import { at, copyOf } from '../../fhir/elements.js';
import type { JsonObject } from '../../fhir/json.js';
import { refuse } from '../building.js';

/** A copy of the holder, with the extension in place of any of the same URL. */
export function withExtension<T extends JsonObject>(
  holder: T,
  extension: JsonObject,
  path: string,
): T {
  const copy = copyOf(holder);
  const { extension: present = [] } = copy;
  if (!Array.isArray(present)) refuse([{ path: `${path}.extension`, message: 'must be a list' }]);
  const others = present.filter((each) => at(each, 'url') !== extension.url);
  return { ...copy, extension: [...others, extension] };
}
