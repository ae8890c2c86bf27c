import { at, bareOid, codingsOf, objectsOf, textOf } from '../../fhir/elements.js';
import type { JsonObject } from '../../fhir/json.js';
import { tidyIdentityCode } from '../../finland/identity-code.js';
import { timeSpan } from '../../finland/time.js';
import { NAME_PARTS } from '../resources/unknowns.js';
import type { Element } from './element-reader.js';
import type { Reader } from './reader.js';
import type { Organization, Prescriber, PrescriptionSummary } from './summary-types.js';

export function patientOf(
  read: Reader,
  identityCode: string | null,
): PrescriptionSummary['patient'] {
  const { request, layout } = read;
  const patient = read.target(request, 'subject', 'Patient');
  for (const holder of [patient, request.subject]) {
    read.repeatsIdentifier(
      holder,
      layout.identifierSystems.patient,
      tidyIdentityCode,
      identityCode,
    );
  }
  const name = nameOf(patient, read);
  read.repeats(request.subject, 'display', name);
  return { identityCode, name, birthDate: read.text(patient, 'birthDate') };
}

export function prescriberOf(read: Reader): Prescriber | null {
  return professionalOf(read.request, 'requester', read);
}

/** The person and the organisation that a reference leads to. */
export function professionalOf(
  owner: JsonObject,
  element: string,
  read: Reader,
): Prescriber | null {
  const { layout } = read;
  if (owner[element] === undefined) return null;
  const role = read.target(owner, element, 'PractitionerRole');
  const [holder, link] = role ? [role, 'practitioner'] : [owner, element];
  const person = read.target(holder, link, 'Practitioner');
  const name = nameOf(person, read) ?? textOf(at(holder, link, 'display'));
  read.repeats(holder[link], 'display', name);
  const unit = read.target(role, 'organization', 'Organization');
  return {
    id: read.identifier(
      person?.identifier ? person : holder[link],
      layout.identifierSystems.prescriber,
    ),
    name,
    qualifications: objectsOf(person?.qualification)
      .flatMap(({ code }) => codingsOf(code))
      .map((coding) => read.coding(coding)),
    organization: organizationOf(role, 'organization', read),
    parentOrganization: organizationOf(unit, 'partOf', read),
  };
}

/** A restriction wins over a permission. Without a known label, nothing is claimed. */
export function guardianAccessOf(
  read: Reader,
): Pick<PrescriptionSummary, 'hiddenFromGuardians' | 'guardianDisclosure'> {
  const { codeSystems, hiddenFromGuardians } = read.layout;
  const labels = read
    .items(read.request.meta, 'security')
    .filter(({ system }) => system === codeSystems.guardians);
  const hides = ({ code }: JsonObject): boolean | undefined =>
    hiddenFromGuardians.get(textOf(code) ?? '');
  const label = labels.find(hides) ?? labels.find((each) => hides(each) !== false) ?? labels[0];
  return {
    hiddenFromGuardians: (label && hides(label)) ?? null,
    guardianDisclosure: label ? read.coding(label) : null,
  };
}

export function organizationOf(holder: Element, link: string, read: Reader): Organization | null {
  const reference = at(holder, link);
  if (reference === undefined) return null;
  const organization = read.target(holder, link, 'Organization');
  const name = read.text(organization, 'name') ?? textOf(at(reference, 'display'));
  read.repeats(reference, 'display', name);
  const systems = read.layout.identifierSystems.organization;
  return {
    id: read.identifier(organization?.identifier ? organization : reference, systems, bareOid),
    name,
  };
}

const FORMER_USES = ['old', 'maiden'];
const CURRENT_USES = ['official', 'usual'];

/** The name in force today. Any other is never shown as the person's, and stays unmapped. */
function nameOf(person: JsonObject | undefined, read: Reader): string | null {
  const names = read.items(person, 'name');
  const rankOf = ({ use }: JsonObject): number => {
    const rank = [...CURRENT_USES, ''].indexOf(textOf(use) ?? '');
    return rank === -1 ? CURRENT_USES.length + 1 : rank;
  };
  const [current] = names
    .filter((name) => isInForce(name) && read.log.peek(() => wholeName(name, read)) !== null)
    .sort((one, other) => rankOf(one) - rankOf(other) || startOf(other) - startOf(one));

  // Dropped on purpose: a nickname beside the name.
  for (const other of names) {
    if (other !== current && other.use === 'nickname') wholeName(other, read, 'nickname');
  }
  return wholeName(current, read, ...CURRENT_USES);
}

function isInForce(name: JsonObject): boolean {
  const end = timeSpan(textOf(at(name.period, 'end')) ?? '')?.end ?? Infinity;
  const now = Date.now();
  return !FORMER_USES.includes(textOf(name.use) ?? '') && startOf(name) <= now && now < end;
}

function startOf({ period }: JsonObject): number {
  return timeSpan(textOf(at(period, 'start')) ?? '')?.start ?? Number.MIN_SAFE_INTEGER;
}

function wholeName(name: JsonObject | undefined, read: Reader, ...uses: string[]): string | null {
  read.repeats(name, 'use', ...uses);
  const family = read.texts(name, 'family');
  const whole =
    textOf([...read.texts(name, 'given'), ...family].join(' ')) ?? read.text(name, 'text');
  read.repeats(name, 'text', whole);
  for (const part of objectsOf(at(name, '_family', 'extension'))) {
    const piece = textOf(part.valueString);
    if (piece && family.join(' ').includes(piece) && textOf(part.url)?.startsWith(NAME_PARTS)) {
      read.text(part, 'url');
      read.text(part, 'valueString');
    }
  }
  return whole;
}
