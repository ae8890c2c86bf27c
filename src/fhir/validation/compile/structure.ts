import { IDENTITY_CODE_SYSTEM, identityCodeFault } from '../../../finland/identity-code.js';
import { isObject, type Json } from '../../json.js';
import { choiceName, elementsOf, type R4Element } from '../../r4.js';
import { checkAttachment } from '../checks/attachments.js';
import { bindingCheck, expand } from '../checks/bindings.js';
import { checkBundle, checkEntryReference } from '../checks/bundles.js';
import { noteNarrativeLinks } from '../checks/narrative.js';
import { type PrimitiveFault, PRIMITIVES } from '../checks/primitives.js';
import { checkLocalReference, R4_PROFILE_BASE, targetCheck } from '../checks/references.js';
import type { Check, Walk } from '../checks/walk.js';
import { r4InvariantCheck } from '../invariants/invariants.js';

/** What may stand under one key of a JSON object. */
export interface Field {
  /** The key, without the underscore of a primitive's sibling. */
  key: string;
  /** Where it is defined, such as `Timing.repeat.bounds[x]`. */
  path: string;
  type: string;
  isList: boolean;
  /** A list that may hold only one value, so a lone object has one reading and only warns. */
  isListOfOne?: boolean;
  isSibling: boolean;
  /** Has a required binding, so an extension cannot stand in for its value. */
  isBound?: boolean;
  /** Shared by the keys of one element, if that is required or a choice. Otherwise 0. */
  bit: number;
  primitiveFault: PrimitiveFault | undefined;
  checks: Check[];
  /** A complex type's structure, found on first use. */
  structure: Structure | undefined;
}

export interface Structure {
  type: string;
  fields: Map<string, Field>;
  required: { name: string; bit: number }[];
  checks: Check[];
}

/** The walk holds these itself. dom-6 only advises a narrative, which Kanta never sends. */
const NOT_EVALUATED = new Set(['ref-1', 'dom-3', 'txt-1', 'txt-2', 'dom-6']);

const TYPE_CHECKS = new Map<string, Check[]>([
  ['Attachment', [checkAttachment]],
  ['Bundle', [checkBundle]],
  ['Identifier', [checkIdentityCode]],
  ['Narrative', [noteNarrativeLinks]],
  ['Reference', [checkLocalReference, checkEntryReference]],
]);

const structures = new Map<string, Structure>();

/** R4's rules for a resource, a datatype or a backbone element, compiled on first use. */
export function structureOf(type: string): Structure {
  let structure = structures.get(type);
  if (!structure) structures.set(type, (structure = compile(type)));
  return structure;
}

function compile(type: string): Structure {
  const elements = elementsOf(type.split('.', 1)[0] ?? '') ?? [];
  const own = elements.find(({ path }) => path === type);
  const structure = emptyStructure(type);
  structure.checks = [...invariantChecks(own, type), ...(TYPE_CHECKS.get(type) ?? [])];
  for (const element of elements) {
    const name = element.path.slice(type.length + 1);
    if (!element.path.startsWith(`${type}.`) || name.includes('.')) continue;
    const types = element.type ?? [{ code: element.contentReference?.slice(1) ?? '' }];
    const variants = types.map((one) => {
      const isBackbone = one.code === 'BackboneElement' || one.code === 'Element';
      return isBackbone
        ? { type: element.path, checks: [] }
        : { type: one.code, checks: fieldChecks(element, name, one) };
    });
    addElement(structure, {
      name,
      path: element.path,
      isRequired: element.min > 0,
      isList: element.max === '*',
      isBound: element.binding !== undefined,
      variants,
    });
  }
  return structure;
}

export function emptyStructure(type: string): Structure {
  return { type, fields: new Map(), required: [], checks: [] };
}

interface ElementLayout {
  name: string;
  path: string;
  isRequired: boolean;
  isList: boolean;
  isListOfOne?: boolean;
  isBound?: boolean;
  variants: { type: string; checks: Check[]; structure?: Structure }[];
}

export function addElement(
  { fields, required }: Structure,
  { name, path, isRequired, isList, isListOfOne, isBound, variants }: ElementLayout,
): void {
  const lastBit = Math.max(0, ...[...fields.values()].map((field) => field.bit));
  const bit = isRequired || variants.length > 1 ? lastBit * 2 || 1 : 0;
  if (isRequired) required.push({ name, bit });
  for (const { type, checks, structure } of variants) {
    const key = choiceName(name, type);
    const primitiveFault = PRIMITIVES.get(type);
    const field = {
      key,
      path,
      type,
      isList,
      isListOfOne,
      isSibling: false,
      isBound,
      bit,
      primitiveFault,
      checks,
      structure,
    };
    fields.set(key, field);
    if (primitiveFault) {
      fields.set(`_${key}`, {
        ...field,
        isSibling: true,
        primitiveFault: undefined,
        checks: [],
        structure: siblingStructure,
      });
    }
  }
}

/** What `_name` holds. Filled below, as its own `id` is a primitive too. */
const siblingStructure = emptyStructure('Element');
for (const [name, type] of Object.entries({ id: 'string', extension: 'Extension' })) {
  const isList = name === 'extension';
  addElement(siblingStructure, {
    name,
    path: `Element.${name}`,
    isRequired: false,
    isList,
    variants: [{ type, checks: [] }],
  });
}

function fieldChecks(
  element: R4Element,
  name: string,
  { code, profile = [], targetProfile = [] }: NonNullable<R4Element['type']>[number],
): Check[] {
  const valueSet = element.binding?.valueSet;
  // R4's only type profiles are SimpleQuantity and MoneyQuantity, which add invariants.
  const profileRoots = profile.map((url) => elementsOf(url.replace(R4_PROFILE_BASE, ''))?.[0]);
  return [
    valueSet && bindingCheck(choiceName(name, code), code, valueSet, expand(valueSet, [])),
    code === 'Reference' && targetCheck(targetProfile),
    ['canonical', 'uri', 'url'].includes(code) && element.path !== 'Extension.url' && noteLocalUri,
    ...[element, ...profileRoots].flatMap((source) => invariantChecks(source, code)),
  ].filter((check) => typeof check === 'function');
}

function invariantChecks(element: R4Element | undefined, type: string): Check[] {
  return (element?.constraint ?? [])
    .filter(({ key }) => !NOT_EVALUATED.has(key))
    .map((invariant) => r4InvariantCheck(invariant, type));
}

/** A URI can refer to a contained resource too, which satisfies dom-3. */
function noteLocalUri(value: Json, walk: Walk): void {
  if (typeof value === 'string' && value.startsWith('#')) walk.scope.referenced.add(value);
}

function checkIdentityCode(identifier: Json, walk: Walk): void {
  if (!isObject(identifier) || identifier.system !== IDENTITY_CODE_SYSTEM) return;
  const fault = typeof identifier.value === 'string' && identityCodeFault(identifier.value);
  if (fault) walk.warn('value', `The personal identity code is not valid: ${fault}.`, 'value');
}
