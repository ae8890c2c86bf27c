import { isObject, type Json, type JsonObject } from '../../json.js';
import { isError } from '../../outcome.js';
import { elementsOf, isResourceType } from '../../r4.js';
import { statedType, targetOf } from './resolution.js';
import { type Check, type Profile, type Walk, withoutVersion } from './walk.js';

export const R4_PROFILE_BASE = 'http://hl7.org/fhir/StructureDefinition/';

/** The type whose own definition in R4 has this URL. */
export function r4TypeAt(url: string): string | undefined {
  const type = url.slice(R4_PROFILE_BASE.length);
  return url.startsWith(R4_PROFILE_BASE) && elementsOf(type) ? type : undefined;
}

/** ref-1. It also notes the target as used, for dom-3. */
export function checkLocalReference(value: Json, walk: Walk): void {
  const reference = isObject(value) ? value.reference : undefined;
  if (typeof reference !== 'string' || !reference.startsWith('#')) return;
  const { scope } = walk;
  scope.referenced.add(reference);
  // A bare `#` points from a contained resource to its container.
  if (reference === '#' ? walk.resource !== scope.root : scope.contained.has(reference)) return;
  walk.error('invariant', 'The reference points to no contained resource (ref-1).');
}

/** dom-3, and ids that leave a reference in doubt. Runs after the walk has seen every reference. */
export function checkContainedAreUsed(resource: JsonObject, walk: Walk): void {
  if (!Array.isArray(resource.contained)) return;
  const { contained, referenced } = walk.scope;
  let everyReference: Set<Json> | undefined;
  resource.contained.forEach((one, index) => {
    if (!isObject(one)) return;
    const reference = typeof one.id === 'string' ? `#${one.id}` : '';
    const isDuplicate = reference !== '' && contained.get(reference) !== index;
    if (!isDuplicate && referenced.has(reference)) return;
    walk.trail.push('contained', index);
    if (isDuplicate) {
      walk.error('duplicate', 'Another contained resource has the same id.', 'id');
    } else {
      // The walk does not enter unknown elements, which may hold references too.
      everyReference ??= referencesIn(resource);
      if (!everyReference.has(reference) && !referencesIn(one).has('#')) {
        walk.error('invariant', 'Nothing refers to this contained resource (dom-3).');
      }
    }
    walk.trail.length -= 2;
  });
}

function referencesIn(resource: JsonObject): Set<Json> {
  const references = new Set<Json>();
  const pending: (Json | undefined)[] = [resource];
  while (pending.length > 0) {
    const value = pending.pop();
    if (isObject(value) && value.reference) references.add(value.reference);
    if (isObject(value) || Array.isArray(value))
      for (const child of Object.values(value)) pending.push(child);
  }
  return references;
}

/** Checks what a Reference points to: its type where that shows, and its profile if it is at hand. */
export function targetCheck(targetProfiles: readonly string[]): Check | undefined {
  const urls = targetProfiles.map(withoutVersion);
  if (urls.length === 0 || urls.includes(`${R4_PROFILE_BASE}Resource`)) return undefined;
  const plainTypes = urls.map((url) => url.replace(R4_PROFILE_BASE, '')).filter(isResourceType);
  const profileUrls = urls.filter((url) => !plainTypes.includes(url.replace(R4_PROFILE_BASE, '')));

  return (value, walk) => {
    const target = targetOf(value, walk);
    const type = target?.resource.resourceType ?? statedType(value);
    if (type === undefined || plainTypes.includes(type) || !isResourceType(type)) return;

    const profiles = loadedProfiles(profileUrls, walk, target !== undefined);
    if (!profiles) return;
    const fitting = profiles.filter((profile) => profile.type === type);
    if (fitting.length === 0) {
      const types = new Set([...plainTypes, ...profiles.map((profile) => profile.type)]);
      walk.error('value', `The reference must point to: ${[...types].join(', ')}.`);
    } else if (target) {
      walk.visit(target, () => checkAnyProfile(target.resource, fitting, walk));
    }
  };
}

/** Undefined when one is not loaded, as a value that fits none of the others may fit that one. */
export function loadedProfiles(
  urls: readonly string[],
  walk: Walk,
  isWorthWarning = true,
): Profile[] | undefined {
  const profiles: Profile[] = [];
  for (const url of urls) {
    const profile = walk.catalog.profiles.get(url);
    if (!profile) {
      if (isWorthWarning)
        walk.warn('not-found', `The profile ${url} is not loaded, so it was not checked.`);
      return undefined;
    }
    profiles.push(profile);
  }
  return profiles;
}

/** A value must fit one of the profiles. If it fits none, its breaches of the first are reported. */
export function checkAnyProfile(value: Json, profiles: readonly Profile[], walk: Walk): void {
  const verdicts = profiles.map((profile) => walk.breaches(value, profile));
  const fitting = verdicts.length > 1 ? verdicts.find((each) => !each.some(isError)) : undefined;
  walk.addBreaches(fitting ?? verdicts[0] ?? []);
}

const AGGREGATIONS = new Map([
  ['contained', 'a contained resource'],
  ['referenced', 'a resource that is not contained'],
  ['bundled', 'an entry of the same Bundle'],
]);

/** `aggregation`: where the target may be. */
export function aggregationCheck(modes: readonly string[]): Check | undefined {
  if (modes.length === 0) return undefined;
  const places = modes.map((mode) => AGGREGATIONS.get(mode) ?? mode);
  const message = `The reference must point to ${places.join(' or ')}.`;
  return (value, walk) => {
    if (!isObject(value)) return;
    const isAllowed =
      typeof value.reference === 'string' && value.reference.startsWith('#')
        ? modes.includes('contained')
        : modes.includes('referenced') || (modes.includes('bundled') && targetOf(value, walk));
    if (!isAllowed) walk.error('value', message);
  };
}
