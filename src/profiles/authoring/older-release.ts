import { at, objectsOf } from '../../fhir/elements.js';
import type { JsonObject, Resource } from '../../fhir/json.js';
import { elementsIn } from './elements.js';

/** The release before R4 whose elements a profile is written with, whatever it says of itself. */
export function olderReleaseOf(profile: Resource): 'DSTU2' | 'STU3' | undefined {
  if ((profile.constrainedType ?? profile.base) !== undefined) return 'DSTU2';
  const elements = [...elementsIn(profile, 'differential'), ...elementsIn(profile, 'snapshot')];
  return profile.contextType !== undefined || elements.some(isStu3Element) ? 'STU3' : undefined;
}

function isStu3Element({ binding, type }: JsonObject): boolean {
  return (
    (at(binding, 'valueSetReference') ?? at(binding, 'valueSetUri')) !== undefined ||
    objectsOf(type).some(
      ({ profile, targetProfile }) => typeof (targetProfile ?? profile) === 'string',
    )
  );
}
