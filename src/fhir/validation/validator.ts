import { isResource, type Json, type Resource } from '../json.js';
import type { Issue } from '../outcome.js';
import { isResourceType } from '../r4.js';
import { checkProfile, checkResource } from './checks/base.js';
import { type Profile, quotable, Walk, withoutVersion } from './checks/walk.js';
import { compileCatalog } from './compile/catalog.js';

export interface Validator {
  /**
   * Checks a resource against R4, every known extension in it, the profiles that it claims, and
   * `profile`. When `profile` is an extension, the resource must carry it. It never throws and
   * never changes the resource.
   */
  validate(resource: Json, profile?: string): Issue[];
  /** Finds a StructureDefinition by its canonical URL, with or without `|version`, id or name. */
  findProfile(nameOrUrl: string): Resource | undefined;
  knowsExtension(url: string): boolean;
  definitions: readonly Resource[];
}

/**
 * Compiles StructureDefinitions, with the ValueSets and CodeSystems that they bind to. Throws an
 * InputError that names a definition which cannot be used.
 */
export function createValidator(definitions: readonly Resource[]): Validator {
  const catalog = compileCatalog(definitions);
  // Of two that share an id or a name, the later one counts.
  const named = new Map(
    catalog.all.flatMap((profile) =>
      [profile.definition.id, profile.definition.name].map((name) => [name, profile] as const),
    ),
  );
  const find = (nameOrUrl: string): Profile | undefined =>
    named.get(nameOrUrl) ?? catalog.profiles.get(withoutVersion(nameOrUrl));

  function validate(resource: Json, nameOrUrl?: string): Issue[] {
    if (!isResource(resource)) {
      const message = 'This is not a resource: it must be a JSON object with a resourceType.';
      return [{ severity: 'error', code: 'invalid', message, path: 'Resource' }];
    }
    const type = resource.resourceType;
    const profile = nameOrUrl === undefined ? undefined : find(nameOrUrl);
    const walk = new Walk(
      catalog,
      resource,
      isResourceType(type) || type === profile?.type ? type : 'Resource',
    );
    if (!profile?.isStandalone) checkResource(resource, walk);
    if (profile?.type === 'Extension' && !profile.isStandalone) {
      if (!walk.extensionsMet.includes(profile))
        walk.error('required', `The resource does not carry the extension ${profile.name}.`);
    } else if (profile) checkProfile(resource, profile, walk);
    else if (nameOrUrl !== undefined)
      walk.error('not-found', `The profile ${quotable(nameOrUrl)} is not known.`);
    const version = nameOrUrl?.split('|')[1];
    if (profile && version !== undefined && version !== profile.definition.version) {
      walk.warn(
        'not-found',
        `Version ${quotable(version)} of ${profile.name} is not loaded, so the loaded one was used.`,
      );
    }
    return walk.issues;
  }

  return {
    validate,
    findProfile: (nameOrUrl) => find(nameOrUrl)?.definition,
    knowsExtension: (url) => catalog.extensions.has(url),
    definitions,
  };
}
