import { InputError } from '../../failures/command.js';
import { isObject, type JsonObject, stringifyJson } from '../../fhir/json.js';
import { tidyIdentityCode } from '../../finland/identity-code.js';
import type { Page } from '../protocol/bundle.js';
import { entriesOf, identifierOf, objectsOf, type Source } from '../register/loading.js';
import { listOf } from '../resources/distortions.js';
import { SYSTEMS } from '../resources/vocabulary.js';
import { LIST_PROFILES } from './parts.js';

export function isMedicationList(source: Source): boolean {
  const hasListProfile = ({ meta }: JsonObject): boolean =>
    isObject(meta) &&
    listOf(meta.profile).some((url) => typeof url === 'string' && url.startsWith(LIST_PROFILES));
  return (
    isObject(source.json) &&
    source.json.resourceType === 'Bundle' &&
    entriesOf(source).some(({ resource }) => hasListProfile(resource))
  );
}

/** The patient whom a medication list's Bundle names, and its entries and total unaltered. */
export function loadList(source: Source): [patient: string, answer: Page] {
  const entries = entriesOf(source);
  const codes = entries
    .flatMap(({ resource }) => [resource, ...objectsOf(resource.contained)])
    .flatMap((owner) => (owner.resourceType === 'Patient' ? [owner] : objectsOf(owner.subject)))
    .flatMap((owner) => identifierOf([owner], SYSTEMS.patient) ?? []);
  const [patient, another] = new Set(codes.map(tidyIdentityCode));
  if (patient === undefined || another !== undefined) {
    throw new InputError(`${source.name} is a medication list, and must name exactly one patient.`);
  }
  const { total } = source.json as JsonObject;
  const documents = entries.map((entry) => ({ entry: stringifyJson(entry), referred: [] }));
  return [patient, { documents, total: typeof total === 'number' ? total : entries.length }];
}
