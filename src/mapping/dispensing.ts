import { at, bareOid, numberOf, objectsOf, textOf } from '../fhir/elements.js';
import type { Reader } from './reader.js';
import type { Dispensing, Hold } from './summary-types.js';

export function dispensingOf(read: Reader): Dispensing {
  const { dispenseRequest } = read.request;
  const { extensions, parts, codeSystems } = read.layout;
  const states = read.groups(read.request, extensions.dispensing);
  // The profile speaks of a text here, but does not name its part.
  const texts = states.flatMap((each) => objectsOf(each.extension)).filter((p) => p.valueString);
  return {
    status: read.coded(states, parts.dispensingStatus, codeSystems.dispensing),
    realStatus: read.coded(dispenseRequest, extensions.realDispensing, codeSystems.dispensing),
    statusText: read.agreed(texts, textOf),
    cancellationType: read.coded(states, parts.cancellationType, codeSystems.cancellationType),
    remainingText: read.text(dispenseRequest, extensions.remainingText),
    lastDispensedAt: read.text(dispenseRequest, extensions.lastDispensedAt),
    lastDispensedText: read.text(dispenseRequest, extensions.lastDispensedText),
    repeatsAllowed: numberOf(at(dispenseRequest, 'numberOfRepeatsAllowed')),
    interval: read.amount(at(dispenseRequest, 'dispenseInterval')),
  };
}

export function holdOf(read: Reader, kind: 'reservation' | 'lock'): Hold | null {
  const { extensions, parts, codeSystems } = read.layout;
  const holds = read.groups(read.request, extensions[kind]);
  if (holds.length === 0) return null;
  const owner = read.text(holds, parts[`${kind}Owner`]);
  return {
    status: read.coded(holds, parts[`${kind}Status`], codeSystems[kind]),
    owner: owner && bareOid(owner),
  };
}
