import {
  at,
  bareOid,
  containedTarget,
  extensionsOf,
  identifierValues,
  objectsOf,
  sole,
  textOf,
} from '../../fhir/elements.js';
import type { Json, Resource } from '../../fhir/json.js';
import type { Layout } from '../rules/layout.js';
import { medicineCodingsOf } from '../summary/medicine.js';
import { messageTypeOf } from './status.js';

export interface Token {
  system: string | null;
  code: string;
}

/** What searches filter on, without parsing the resource again. Plain JSON. */
export interface PrescriptionFacts {
  status: string;
  intent?: string;
  authoredOn: string | null;
  identifiers: Token[];
  /** The medicine's ATC and VNR codes. */
  medicineCodes: Token[];
  messageType: string | null;
  prescriberId: string | null;
  prescribingUnitId: string | null;
  /** The code of `realDispenseStatus`. */
  dispensed?: string;
  hasDiscontinuation?: boolean;
}

export function factsOf(request: Resource, layout: Layout): PrescriptionFacts {
  const identifiers = objectsOf(request.identifier).flatMap(({ system, value }) =>
    tokens(textOf(system), textOf(value), layout),
  );
  const role = containedTarget(request, request.requester, 'PractitionerRole');
  const idOf = (reference: Json | undefined, type: string, systems: string[]): string | null => {
    const identifier = containedTarget(request, reference, type)?.identifier;
    return sole(identifierValues(identifier, systems).map(bareOid)) ?? null;
  };
  const [dispensing] = extensionsOf(request.dispenseRequest, layout.extensions.realDispensing);
  const { prescriber, organization } = layout.identifierSystems;
  return {
    messageType: messageTypeOf(request, layout),
    prescriberId: idOf(role?.practitioner ?? request.requester, 'Practitioner', prescriber),
    prescribingUnitId: idOf(role?.organization, 'Organization', organization),
    dispensed: textOf(at(dispensing, 'valueCoding', 'code')) ?? undefined,
    hasDiscontinuation: extensionsOf(request, layout.extensions.discontinuation).length > 0,
    status: textOf(request.status) ?? 'unknown',
    intent: textOf(request.intent) ?? undefined,
    authoredOn: textOf(request.authoredOn),
    identifiers,
    medicineCodes: medicineCodingsOf(request).flatMap(({ system, code }) =>
      tokens(textOf(system), textOf(code), layout),
    ),
  };
}

/** A value in a system's other spelling is found by the usual spelling too. */
function tokens(system: string | null, code: string | null, layout: Layout): Token[] {
  if (code === null) return [];
  const { document, set, vnr } = layout.identifierSystems;
  const usual = [document, set, vnr].find((each) => each.indexOf(system ?? '') > 0)?.[0];
  const token = { system, code };
  return usual ? [token, { system: usual, code }] : [token];
}
