import { bareOid, objectsOf } from '../../fhir/elements.js';
import type { Reader } from './reader.js';
import type { Dispensing, Hold } from './summary-types.js';

export function dispensingOf(read: Reader): Dispensing {
  const dispenseRequest = read.element(read.request, 'dispenseRequest');
  const { extensions, parts, codeSystems } = read.layout;
  const states = read.groups(read.request, extensions.dispensing);
  // The profile speaks of a text here, but does not name its part.
  const texts = states.flatMap((each) => objectsOf(each.extension)).filter((p) => p.valueString);
  return {
    status: read.codedExtension(states, parts.dispensingStatus, codeSystems.dispensing),
    realStatus: read.codedExtension(
      dispenseRequest,
      extensions.realDispensing,
      codeSystems.dispensing,
    ),
    statusText: read.agreed(texts, (part) => read.extensionValue(part, [], read.text)),
    cancellationType: read.codedExtension(
      states,
      parts.cancellationType,
      codeSystems.cancellationType,
    ),
    remainingText: read.extension(dispenseRequest, extensions.remainingText, read.text),
    lastDispensedAt: read.extension(dispenseRequest, extensions.lastDispensedAt, read.text),
    lastDispensedText: read.extension(dispenseRequest, extensions.lastDispensedText, read.text),
    repeatsAllowed: read.number(dispenseRequest, 'numberOfRepeatsAllowed'),
    interval: read.amount(dispenseRequest, 'dispenseInterval'),
  };
}

export function holdOf(read: Reader, kind: 'reservation' | 'lock'): Hold | null {
  const { extensions, parts, codeSystems } = read.layout;
  const holds = read.groups(read.request, extensions[kind]);
  if (holds.length === 0) return null;
  const owner = read.extension(holds, parts[`${kind}Owner`], read.text);
  return {
    status: read.codedExtension(holds, parts[`${kind}Status`], codeSystems[kind]),
    owner: owner && bareOid(owner),
  };
}
