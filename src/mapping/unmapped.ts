import { codingsOf, distinct, listOf, numberOf, objectsOf, textOf } from '../fhir/elements.js';
import { isObject, isResource, type Json, type JsonObject } from '../fhir/json.js';
import { shapeOf } from '../fhir/r4.js';
import type { Reader } from './reader.js';
import type { Unmapped } from './summary-types.js';
import { NAME_PARTS } from './unknowns.js';

/** The elements that the summary reads, in the types where any other is clinical news. */
// prettier-ignore
const SUMMARIZED = new Map<string, readonly string[]>(Object.entries({
  MedicationRequest: [
    'meta', 'text', 'language', 'contained', 'identifier', 'status', 'statusReason', 'intent',
    'category', 'medicationReference', 'medicationCodeableConcept', 'subject', 'authoredOn',
    'requester', 'dosageInstruction', 'dispenseRequest', 'substitution',
  ],
  'MedicationRequest.dispenseRequest': ['validityPeriod', 'numberOfRepeatsAllowed', 'dispenseInterval'],
  'MedicationRequest.substitution': ['allowedBoolean'],
  Medication: ['meta', 'text', 'language', 'identifier', 'code', 'form', 'batch'],
  Dosage: ['sequence', 'text', 'additionalInstruction', 'timing', 'asNeededBoolean', 'site', 'route', 'doseAndRate'],
  'Dosage.doseAndRate': ['doseQuantity', 'doseRange'],
  Timing: ['repeat'],
  'Timing.repeat': [
    'boundsDuration', 'boundsRange', 'boundsPeriod', 'frequency', 'frequencyMax', 'period',
    'periodMax', 'periodUnit', 'dayOfWeek', 'timeOfDay', 'when',
  ],
}));

const SINGLY_CODED = new Map([
  ['MedicationRequest', ['statusReason', 'category', 'medicationCodeableConcept']],
  ['Medication', ['code', 'identifier', 'form']],
  ['Dosage', ['route']],
]);

/** Whatever the summary has no place for. Call it last, when `read` has been through the rest. */
export function unmappedOf(read: Reader): Unmapped[] {
  const found: Unmapped[] = [];

  function visit(element: JsonObject, type: string, path: string): void {
    for (const [name, value = null] of Object.entries(element)) {
      if (name === 'resourceType' || name === 'id') continue;
      const shape = shapeOf(type)?.get(name);
      const partType = name.startsWith('_') ? 'Element' : shape?.type;
      const isSurplus = shape?.isList === false && Array.isArray(value);
      const isModifier = modifies(type, name, value);
      const isLost = isLeftOut(type, name, value) || isContradictory(type, name, value);
      if (partType === undefined || isModifier || isSurplus || isLost) {
        found.push({ path: `${path}.${name}`, isModifier, value });
        continue;
      }
      listOf(value).forEach((item, index) => {
        const itemPath = (): string => `${path}.${name}${Array.isArray(value) ? `[${index}]` : ''}`;
        const isOtherLabel = type === 'Meta' && name === 'security' && !isGuardianLabel(item);
        if (isOtherLabel || isUnread(item, partType))
          found.push({ path: itemPath(), isModifier, value: item });
        else if (isObject(item)) {
          visit(item, isResource(item) ? item.resourceType : partType, itemPath());
        }
      });
    }
  }

  function isGuardianLabel(label: Json): boolean {
    return isObject(label) && label.system === read.layout.codeSystems.guardians;
  }

  /** An extension that nothing made sense of, or a value that is not of its element's type. */
  function isUnread(item: Json, type: string): boolean {
    if (type === 'Extension' && isObject(item)) {
      return !read.understood.has(item) && !textOf(item.url)?.startsWith(NAME_PARTS);
    }
    if (item === null) return false;
    if (/^[A-Z]/.test(type)) return !isObject(item);
    if (type === 'boolean') return typeof item !== 'boolean';
    return /^(?:decimal|integer|\w+Int)$/.test(type) ? numberOf(item) === null : !textOf(item);
  }

  visit(read.request, 'MedicationRequest', 'MedicationRequest');
  return found;
}

function modifies(type: string, name: string, value: Json): boolean {
  if (type === 'Medication' && name === 'status') return value === 'entered-in-error';
  if (name === 'doNotPerform') return value !== false;
  if (name === 'intent') return value !== 'order';
  return name === 'modifierExtension' || name === 'implicitRules';
}

/** Two codes of one system, where the summary has room for one. */
function isContradictory(type: string, name: string, value: Json): boolean {
  if (!SINGLY_CODED.get(type)?.includes(name)) return false;
  const items = name === 'identifier' ? objectsOf(value) : codingsOf(value);
  if (items.length < 2) return false;
  const codes = distinct(items.map((item) => [item.system, item.code ?? item.value]));
  return new Set(items.map(({ system }) => system)).size < codes.length;
}

function isLeftOut(type: string, name: string, value: Json): boolean {
  if (name === 'extension' || name.startsWith('_')) return false;
  // A dose in the summary has one amount.
  if (name === 'doseAndRate') return distinct(listOf(value)).length > 1;
  return SUMMARIZED.get(type)?.includes(name) === false;
}
