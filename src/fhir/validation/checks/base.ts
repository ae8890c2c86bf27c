import { listOf } from '../../elements.js';
import { isObject, isResource, type Json, type JsonObject } from '../../json.js';
import { isResourceType } from '../../r4.js';
import { type Field, type Structure, structureOf } from '../compile/structure.js';
import { checkExtension } from './extensions.js';
import { checkAnyProfile, checkContainedAreUsed, R4_PROFILE_BASE } from './references.js';
import { type Profile, quotable, type Walk, withoutVersion } from './walk.js';

/** Checks a resource against R4, the extensions in it, and the profiles that it claims. */
export function checkResource(value: Json, walk: Walk): void {
  if (!isResource(value) || !isResourceType(value.resourceType)) {
    walk.error('invalid', 'This is not a resource: resourceType must name a resource of FHIR R4.');
    return;
  }
  walk.enter(value, () => {
    checkObject(value, structureOf(value.resourceType), walk);
    if (value === walk.scope.root) checkContainedAreUsed(value, walk);
    if (isObject(value.meta)) checkClaims(value, listOf(value.meta.profile), walk);
  });
}

function checkClaims(resource: JsonObject, claims: readonly Json[], walk: Walk): void {
  claims.forEach((claim, index) => {
    if (typeof claim !== 'string') return;
    const url = withoutVersion(claim);
    const profile = walk.catalog.profiles.get(url);
    if (profile && !profile.isStandalone) {
      checkProfile(resource, profile, walk);
    } else if (url !== R4_PROFILE_BASE + (resource.resourceType as string)) {
      walk.trail.push('meta', 'profile', index);
      walk.warn(
        'not-found',
        `The profile ${quotable(url)} is not loaded for R4, so it was not checked.`,
      );
      walk.trail.length -= 3;
    }
  });
}

export function checkProfile(resource: JsonObject, profile: Profile, walk: Walk): void {
  if (profile.type === resource.resourceType) checkAnyProfile(resource, [profile], walk);
  else
    walk.error(
      'invalid',
      `The profile ${profile.name} is for ${profile.type}, not for this type of resource.`,
    );
}

/** Checks an object's keys, and everything under them. `holder` is the field that it stands in. */
export function checkObject(
  object: JsonObject,
  structure: Structure,
  walk: Walk,
  holder?: Field,
): void {
  if (walk.isTooDeep()) return;
  let seen = 0;
  let hasContent = false;
  for (const key in object) {
    const value = object[key];
    if (value === undefined) continue;
    if (key !== 'id') hasContent = true;
    const field = structure.fields.get(key);
    if (!field) {
      if (holder || key !== 'resourceType') {
        walk.error('structure', `${quotable(key)} is not an element of ${structure.type}.`, key);
      }
      continue;
    }
    if (!field.isSibling || object[field.key] === undefined) {
      if (seen & field.bit)
        walk.error('invalid', `${field.path} may have only one type at a time.`, field.key);
      seen |= field.bit;
    }
    walk.trail.push(field.key);
    checkField(value, field, object, walk, holder);
    walk.trail.pop();
  }
  // An id alone is enough beside a primitive's value, which checkSibling looks at.
  if (!hasContent && holder && !holder.isSibling) walk.error('invariant', EMPTY_ELEMENT);
  for (const { name, bit } of structure.required) {
    if (!(seen & bit)) walk.error('required', `${name} is required.`, name.replace('[x]', ''));
  }
  for (const check of structure.checks) check(object, walk);
}

const EMPTY_ELEMENT = 'An element must have a value or children (ele-1).';

function checkField(
  value: Json,
  field: Field,
  parent: JsonObject,
  walk: Walk,
  holder?: Field,
): void {
  const { key, isList, isSibling } = field;
  if (!Array.isArray(value)) {
    if (isList && value !== null) {
      walk.report(field.isListOfOne ? 'warning' : 'error', 'invalid', `${key} must be a list.`);
    }
    checkValue(value, field, parent, walk, holder);
    if (isSibling) checkSibling(value, parent[key], field, walk);
    return;
  }
  if (!isList) walk.error('invalid', `${key} must be one value, not a list.`);
  else if (value.length === 0) walk.error('invalid', `${key} must not be an empty list.`);
  const partner = isSibling ? parent[key] : undefined;
  if (Array.isArray(partner) && partner.length !== value.length) {
    walk.error('invalid', `${key} and _${key} must be lists of the same length.`);
  }
  for (let index = 0; index < value.length; index += 1) {
    const item = value[index] ?? null;
    if (item === null && isPlaceholder(field, parent, index)) continue;
    walk.trail.push(index);
    checkValue(item, field, parent, walk, holder);
    if (isSibling) checkSibling(item, listOf(partner)[index], field, walk);
    walk.trail.pop();
  }
}

/** Null keeps a list of primitives and its `_name` list in step. */
function isPlaceholder(
  { key, isSibling, primitiveFault }: Field,
  parent: JsonObject,
  index: number,
): boolean {
  if (!isSibling && !primitiveFault) return false;
  return (listOf(parent[isSibling ? key : `_${key}`])[index] ?? null) !== null;
}

function checkSibling(sibling: Json, value: Json | undefined, field: Field, walk: Walk): void {
  if (!isObject(sibling)) return;
  const hasValue = value !== undefined && value !== null;
  if (sibling.extension === undefined) {
    if (sibling.id === undefined || !hasValue) walk.error('invariant', EMPTY_ELEMENT);
  } else if (field.isBound && !hasValue) {
    walk.error('code-invalid', `${field.key} must have a code of its required value set.`);
  }
}

function checkValue(
  value: Json,
  field: Field,
  parent: JsonObject,
  walk: Walk,
  holder?: Field,
): void {
  if (field.primitiveFault || !isObject(value)) {
    const fault = faultOf(value, field);
    if (fault) {
      walk.error(
        field.primitiveFault && value !== null ? 'value' : 'invalid',
        `${field.isSibling ? '_' : ''}${field.key} ${fault}.`,
      );
      return;
    }
  } else if (field.type === 'Resource') {
    checkResource(value, walk);
  } else if (field.type !== UNEXPANDED) {
    checkObject(value, (field.structure ??= structureOf(field.type)), walk, field);
    if (field.type === 'Extension') checkExtension(value, field, parent, holder, walk);
  }
  for (const check of field.checks) check(value, walk);
}

function faultOf(value: Json, { primitiveFault }: Field): string | undefined {
  if (value === null) return 'must not be null';
  return primitiveFault ? primitiveFault(value) : 'must be a JSON object';
}

/** The type of an element whose children a standalone snapshot does not list. */
export const UNEXPANDED = '';
