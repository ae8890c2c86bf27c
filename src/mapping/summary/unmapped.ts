import { isObject, type Json, type JsonObject } from '../../fhir/json.js';
import type { ElementReader } from './element-reader.js';
import type { Unmapped } from './summary-types.js';

/** All that the reader has not consumed. Call it last, when the rest of the summary has been read. */
export function unmappedOf({ log, request }: ElementReader): Unmapped[] {
  const consumed = log.keysByHolder();
  const found: Unmapped[] = [];

  /** Lists an element's unread parts. Returns whether the reader has read any part of it. */
  function addParts(holder: JsonObject | Json[], path: string): boolean {
    const keys = consumed.get(holder);
    let isRead = keys !== undefined;
    const isList = Array.isArray(holder);
    for (const key of Object.keys(holder)) {
      const value = (holder as JsonObject)[key] ?? null;
      // In a list of primitives, a null only keeps a place.
      if (keys?.has(key) || (isList && value === null)) continue;
      const partPath = isList ? `${path}[${key}]` : `${path}.${key}`;
      const before = found.length;
      const hasParts = isObject(value) || Array.isArray(value);
      if (hasParts && addParts(value, partPath)) isRead = true;
      else if (!hasParts || !holdsExtensions(key)) {
        // An element of which nothing was read is listed whole.
        found.length = before;
        const isModifier = !isList && modifies(holder, key, value);
        found.push({ path: partPath, isModifier: isModifier || holdsModifier(value), value });
      }
    }
    return isRead;
  }

  addParts(request, request.resourceType);
  return found;
}

/** Extensions have nothing to do with each other, so each is listed by itself. */
function holdsExtensions(name: string): boolean {
  return name === 'extension' || name.startsWith('_');
}

function modifies({ resourceType }: JsonObject, name: string, value: Json): boolean {
  if (resourceType === 'Medication' && name === 'status') return value === 'entered-in-error';
  if (resourceType === 'List' && (name === 'status' || name === 'mode')) return true;
  if (name === 'doNotPerform' || name === 'deleted') return value !== false;
  return name === 'intent' || name === 'modifierExtension' || name === 'implicitRules';
}

function holdsModifier(value: Json | undefined): boolean {
  if (Array.isArray(value)) return value.some(holdsModifier);
  if (!isObject(value)) return false;
  return (
    'modifierExtension' in value ||
    'implicitRules' in value ||
    Object.values(value).some(holdsModifier)
  );
}
