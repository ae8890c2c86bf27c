import { at, listOf } from '../../fhir/elements.js';
import { Decimal, isObject, type Json, type JsonObject, type Resource } from '../../fhir/json.js';
import type { Mapper } from '../../mapping/mapper.js';
import { ORIGINAL_TEXT } from '../../mapping/resources/status.js';
import { type KeptPrescription, resourceOf } from '../../prescriptions/answer.js';
import { bySet, type Fingerprint, type Fingerprints, shortDigest } from './fingerprint.js';

/** It has a digest of the prescription as it was mapped, and not as Kanta sent it. */
interface Format1Fingerprint extends Omit<Fingerprint, 'format' | 'digests'> {
  content: string;
}

export type StoredFingerprints = Record<string, Fingerprint | Format1Fingerprint>;

const FORMAT_1_PROFILE = 'http://resepti.kanta.fi/StructureDefinition/MetaDataMedicationRequest';

/** A fingerprint of format 1 gets the digests of the present prescriptions that would have given it. */
export function upgradeFingerprints(
  stored: StoredFingerprints,
  present: readonly KeptPrescription[],
  mapper: Mapper,
): Fingerprints {
  let digests: Map<string, string[]> | undefined;
  const upgraded = Object.entries(stored).map(([setId, each]): [string, Fingerprint] => {
    if ('format' in each) return [setId, each];
    digests ??= digestsByContent(present, mapper.profile);
    return [setId, { ...each, format: 2, digests: digests.get(each.content) ?? [] }];
  });
  return Object.fromEntries(upgraded);
}

function digestsByContent(
  present: readonly KeptPrescription[],
  profile: string,
): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const versions of bySet(present).values()) {
    // The operator may have corrected the profile's URL together with the upgrade.
    for (const claimed of new Set([profile, FORMAT_1_PROFILE])) {
      const contents = versions.map((each) =>
        shortDigest(meaningOf(asMappedThen(each, profile, claimed))),
      );
      found.set(
        shortDigest(contents.sort().join()),
        versions.map(({ digest }) => digest),
      );
    }
  }
  return found;
}

/** Undoes what the mapping has come to add since format 1. */
function asMappedThen(kept: KeptPrescription, profile: string, claimed: string): Resource {
  const resource = resourceOf(kept);
  const meta = resource.meta as JsonObject;
  meta.profile = listOf(meta.profile).map((each) => (each === profile ? claimed : each));
  if (at(listOf(at(resource._status, 'extension'))[0], 'url') === ORIGINAL_TEXT)
    delete resource._status;
  return resource;
}

/** Bookkeeping that can differ between two answers that say the same. */
const IGNORED = new Set(['id', 'contained', 'lastUpdated', 'versionId']);

/** What format 1 made its digest of. Never edit it. */
function meaningOf(resource: Resource): string {
  const contained = [resource.contained].flat().filter(isObject);
  const texts = new Map<JsonObject, string>();
  const inlined = (target: JsonObject): string => {
    // Set first, so that a circle of references ends.
    if (!texts.has(target)) texts.set(target, '#').set(target, shortDigest(write(target)));
    return texts.get(target) ?? '';
  };
  const write = (value: Json | undefined, key?: string): string => {
    if (Array.isArray(value))
      return `[${value
        .map((item) => write(item))
        .sort()
        .join()}]`;
    if (isObject(value)) {
      const keys = Object.keys(value).filter((name) => !IGNORED.has(name));
      return `{${keys
        .sort()
        .map((name) => `${name}:${write(value[name], name)}`)
        .join()}}`;
    }
    if (value instanceof Decimal) return value.text;
    const target =
      key === 'reference'
        ? contained.find(({ id }) => typeof id === 'string' && value === `#${id}`)
        : undefined;
    return target ? inlined(target) : JSON.stringify(value);
  };
  return write(resource);
}
