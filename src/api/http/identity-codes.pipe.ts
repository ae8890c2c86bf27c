import { Injectable, type PipeTransform } from '@nestjs/common';
import { badField } from '../../failures/failure.js';
import { holdsIdentityCode } from '../../finland/identity-code.js';
import type { Pair } from '../../search/parameters/query-string.js';
import { Settings } from '../../settings/settings.js';

/** Refuses identity codes in a query string, where the settings say so. */
@Injectable()
export class IdentityCodesPipe implements PipeTransform<Pair[]> {
  constructor(private readonly settings: Settings) {}

  transform(pairs: Pair[]): Pair[] {
    const holdsCode = ([name, value]: Pair): boolean =>
      name !== '_page' && holdsIdentityCode(value);
    if (this.settings.fhir.allowIdentityCodesInUrls || !pairs.some(holdsCode)) return pairs;
    throw badField(
      'patient.identifier',
      'may not be in a URL here. Send it in the body of POST _search',
    );
  }
}
