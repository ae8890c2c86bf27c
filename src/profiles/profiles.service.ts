import type { KeyObject } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Failure } from '../failures/failure.js';
import { type Json, type Resource, stringifyJson } from '../fhir/json.js';
import { isError } from '../fhir/outcome.js';
import { loadValidator, type Validator } from '../fhir/validation/index.js';
import { Settings } from '../settings/settings.js';
import { Workers } from '../workers/workers.js';
import { build, BUILDABLE, BuildError, NoSigningKeyError } from './build.js';
import { loadSigningKey } from './signing-key.js';
import { VALIDATE_BODY } from './validate-body.js';

/** Validates and builds resources. */
@Injectable()
export class ProfilesService {
  private readonly signingKey: KeyObject | undefined;
  private loaded: Validator | undefined;
  private definitions: Buffer | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly workers: Workers,
  ) {
    this.signingKey = loadSigningKey(settings);
  }

  find(name: string): Resource {
    const profile = this.validator.findProfile(name);
    if (!profile) throw new Failure('not-found', 'There is no profile of that name.');
    return profile;
  }

  /** Always in a thread, since a small resource can keep an invariant busy too. */
  validate(type: string, bytes: Buffer, profile?: string): Promise<Resource> {
    const definitions = (this.definitions ??= Buffer.from(
      stringifyJson(this.validator.definitions),
    ));
    return this.workers.runInThread(VALIDATE_BODY, { type, bytes, profile, definitions });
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
