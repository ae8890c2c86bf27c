import { Injectable } from '@nestjs/common';
import { loadValidator, type Validator } from '../../fhir/validation/index.js';
import { Settings } from '../../settings/settings.js';

/** The prescription path needs none of the neighbouring profiles, so they load on first use. */
@Injectable()
export class Validators {
  private loaded: Validator | undefined;

  constructor(private readonly settings: Settings) {}

  get withAllProfiles(): Validator {
    return (this.loaded ??= loadValidator(['profiles', 'neighbours'], this.settings.mappings.dir));
  }
}
