import {
  at,
  bareOid,
  codingsOf,
  containedTarget,
  identifierValues,
  objectsOf,
  sole,
  textOf,
  textsOf,
} from '../fhir/elements.js';
import type { Json, JsonObject } from '../fhir/json.js';
import type { Reader } from './reader.js';
import type { Organization, Prescriber, PrescriptionSummary } from './summary-types.js';

export function patientOf(
  { request }: Reader,
  identityCode: string | null,
): PrescriptionSummary['patient'] {
  const patient = containedTarget(request, request.subject, 'Patient');
  return { identityCode, name: nameOf(patient), birthDate: textOf(patient?.birthDate) };
}

export function prescriberOf(read: Reader): Prescriber | null {
  const { request } = read;
  if (request.requester === undefined) return null;
  const role = containedTarget(request, request.requester, 'PractitionerRole');
  const reference = role ? role.practitioner : request.requester;
  const person = containedTarget(request, reference, 'Practitioner');
  const unit = containedTarget(request, role?.organization, 'Organization');
  const identifiers = person?.identifier ?? at(reference, 'identifier');
  return {
    id: sole(identifierValues(identifiers, read.layout.identifierSystems.prescriber)) ?? null,
    name: nameOf(person) ?? textOf(at(reference, 'display')),
    qualifications: objectsOf(person?.qualification)
      .flatMap(({ code }) => codingsOf(code))
      .map((coding) => read.coding(coding)),
    organization: organizationOf(role?.organization, read),
    parentOrganization: organizationOf(unit?.partOf, read),
  };
}

/** A restriction wins over a permission. Without a known label, nothing is claimed. */
export function guardianAccessOf(
  read: Reader,
): Pick<PrescriptionSummary, 'hiddenFromGuardians' | 'guardianDisclosure'> {
  const { codeSystems, hiddenFromGuardians } = read.layout;
  const labels = objectsOf(at(read.request.meta, 'security')).filter(
    ({ system }) => system === codeSystems.guardians,
  );
  const hides = ({ code }: JsonObject): boolean | undefined =>
    hiddenFromGuardians.get(textOf(code) ?? '');
  const label = labels.find(hides) ?? labels.find((each) => hides(each) !== false) ?? labels[0];
  return {
    hiddenFromGuardians: (label && hides(label)) ?? null,
    guardianDisclosure: label ? read.coding(label) : null,
  };
}

function organizationOf(reference: Json | undefined, read: Reader): Organization | null {
  if (reference === undefined) return null;
  const organization = containedTarget(read.request, reference, 'Organization');
  const identifiers = organization?.identifier ?? at(reference, 'identifier');
  const ids = identifierValues(identifiers, read.layout.identifierSystems.organization);
  return {
    id: sole(ids.map(bareOid)) ?? null,
    name: textOf(organization?.name) ?? textOf(at(reference, 'display')),
  };
}

function nameOf(person: JsonObject | undefined): string | null {
  const names = objectsOf(person?.name);
  const name = names.find(({ use }) => use === 'official') ?? names[0];
  return (
    textOf([...textsOf(name?.given), ...textsOf(name?.family)].join(' ')) ?? textOf(name?.text)
  );
}
