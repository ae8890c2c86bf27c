import type { KeyObject } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { badField, Failure } from '../failures/failure.js';
import { objectsOf } from '../fhir/elements.js';
import { isResource, type Json, type Resource } from '../fhir/json.js';
import { isError, operationOutcome } from '../fhir/outcome.js';
import { isResourceType } from '../fhir/r4.js';
import { loadValidator, type Validator } from '../fhir/validation/index.js';
import { Settings } from '../settings/settings.js';
import { build, BUILDABLE, BuildError, NoSigningKeyError } from './build.js';
import { loadSigningKey } from './signing-key.js';

/** Validates and builds resources. */
@Injectable()
export class ProfilesService {
  private readonly signingKey: KeyObject | undefined;
  private loaded: Validator | undefined;

  constructor(private readonly settings: Settings) {
    this.signingKey = loadSigningKey(settings);
  }

  find(name: string): Resource {
    const profile = this.validator.findProfile(name);
    if (!profile) throw new Failure('not-found', 'There is no profile of that name.');
    return profile;
  }

  validate(type: string, body: Json, profileInUrl?: string): Resource {
    if (!isResourceType(type))
      throw new Failure('not-found', 'The URL names no FHIR R4 resource type.');
    const { resource, profile = profileInUrl } = unwrap(body, type);
    if (!isResource(resource) || resource.resourceType !== type)
      throw badField('resourceType', `must be ${type}, as in the URL`);
    if (profile !== undefined && !this.validator.findProfile(profile))
      throw badField('profile', 'names no known profile');
    return operationOutcome(this.validator.validate(resource, profile));
  }

  async build(profile: string, input: Json): Promise<Resource> {
    if (!BUILDABLE.includes(profile))
      throw new Failure('not-found', `The profile must be one of ${BUILDABLE.join(', ')}.`);
    try {
      return await build(profile, input, {
        validator: this.validator,
        signingKey: this.signingKey,
        keyId: this.settings.profiles.signingKeyId,
      });
    } catch (error) {
      if (error instanceof NoSigningKeyError) {
        throw new Failure(
          'not-configured',
          'This profile is signed, and profiles.signingKeyFile is not set.',
        );
      }
      if (!(error instanceof BuildError)) throw error;
      const faults = error.issues
        .filter(isError)
        .map(({ path = '', message }) => ({ path, message }));
      throw new Failure('bad-request', error.message, { field: faults[0]?.path, faults });
    }
  }

  /** The prescription path needs none of the neighbouring profiles, so they load on first use. */
  private get validator(): Validator {
    return (this.loaded ??= loadValidator(['profiles', 'neighbours'], this.settings.mappings.dir));
  }
}

/** The resource may come bare, or in the operation's Parameters. */
function unwrap(body: Json, type: string): { resource: Json | undefined; profile?: string } {
  if (!isResource(body) || body.resourceType !== 'Parameters' || type === 'Parameters')
    return { resource: body };
  const parameters = objectsOf(body.parameter);
  const named = parameters.find(({ name }) => name === 'profile');
  const profile = named && (named.valueUri ?? named.valueCanonical ?? named.valueString ?? null);
  if (profile !== undefined && typeof profile !== 'string')
    throw badField('profile', 'must have a valueUri');
  return { resource: parameters.find(({ name }) => name === 'resource')?.resource, profile };
}
