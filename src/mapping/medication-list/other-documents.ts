import { at, bareOid, objectsOf, textOf } from '../../fhir/elements.js';
import type { JsonObject } from '../../fhir/json.js';
import { medicineOf } from '../summary/medicine.js';
import {
  guardianAccessOf,
  organizationOf,
  patientOf,
  prescriberOf,
  professionalOf,
} from '../summary/people.js';
import type { Reader } from '../summary/reader.js';
import type { MedicineId, Unmapped } from '../summary/summary-types.js';
import { documentFields, type Identity, medicineIdOf } from '../summary/summary.js';
import { unmappedOf } from '../summary/unmapped.js';
import { moneyReader } from './prescription.js';
import { withProduct } from './product.js';
import type { Dispensation, DocumentFields, Provenance, Stop } from './summary-types.js';

/** The id of the entry that has this fullUrl, if the answer has one. */
export type IdOf = (fullUrl: string | null) => string | undefined;

export function summarizeStop(identity: Identity, read: Reader): Stop {
  const { request, layout } = read;
  const { extensions, codeSystems } = layout;
  read.repeats(request, 'intent', 'order');
  return {
    ...commonFields(identity, read, 'statusReason'),
    date: read.extension(request, extensions.stopDate, read.text),
    reason: read.codedExtension(request, extensions.stopReason, codeSystems.stopReason),
    text: read.extension(request, extensions.stopText, read.text),
    patient: patientOf(read, identity.patient),
    stoppedBy: prescriberOf(read),
    unmapped: unmappedOf(read),
  };
}

export function summarizeDispensation(identity: Identity, read: Reader, idOf: IdOf): Dispensation {
  const { request: dispense, layout } = read;
  const { extensions, parts, identifierSystems } = layout;
  const prescriptions = read.items(dispense, 'authorizingPrescription');
  const dosages = read.items(dispense, 'dosageInstruction');
  const formula = read.groups(
    read.groups(dispense.quantity, extensions.remainingAmount),
    parts.formula,
  );
  return {
    ...commonFields(identity, read, 'statusReasonCodeableConcept'),
    prescriptionId: read.agreed(
      prescriptions,
      (each) =>
        read.identifier(each, identifierSystems.document, bareOid) ?? entryId(each, read, idOf),
    ),
    prescriptionSetId: read.extension(prescriptions, extensions.prescriptionSet, (holder, name) =>
      read.identifier({ identifier: at(holder, name) }, identifierSystems.set, bareOid),
    ),
    handedOverAt: read.text(dispense, 'whenHandedOver'),
    quantity: read.amount(dispense, 'quantity'),
    packageCount: read.extension(dispense, extensions.dispensedPackages, read.number),
    totalDispensed: read.extension(
      read.groups(dispense.quantity, extensions.dispensedTotal),
      parts.amount,
      read.amount,
    ),
    remaining:
      formula.length === 0
        ? null
        : {
            text: read.extension(formula, parts.formulaValue, read.text),
            unit: read.extension(formula, parts.formulaUnit, read.text),
          },
    fullyDispensed: read.extension(dispense, extensions.fullyDispensed, read.flag),
    doseDispensing: read.extension(dispense, extensions.dispensedInDoses, read.flag),
    wasSubstituted: read.flag(read.element(dispense, 'substitution'), 'wasSubstituted'),
    // Unlike in a prescription, `text` is the purpose.
    dosageText: read.agreed(dosages, (each) => read.text(each, 'patientInstruction')),
    purpose: read.agreed(dosages, (each) => read.text(each, 'text')),
    pharmacy: read.agreed(read.items(dispense, 'performer'), (performer) => {
      const role = read.target(performer, 'actor', 'PractitionerRole');
      return organizationOf(role, 'organization', read);
    }),
    cost: read.extension(dispense, extensions.cost, moneyReader(read)),
    notes: read.items(dispense, 'note').flatMap((note) => read.text(note, 'text') ?? []),
    information: read.extension(dispense, extensions.information, read.text),
    unmapped: unmappedOf(read),
  };
}

export function summarizeProvenance({ id }: Identity, read: Reader, idOf: IdOf): Provenance {
  const { request: provenance, layout } = read;
  return {
    id,
    documentIds: read
      .items(provenance, 'target')
      .flatMap((each) => entryId(each, read, idOf) ?? []),
    recorded: read.text(provenance, 'recorded'),
    serviceEventId: read.extension(provenance, layout.serviceEventExtension, read.oid),
    agents: read.items(provenance, 'agent').map((agent) => ({
      role: read.concept(agent, 'role'),
      who: professionalOf(agent, 'who', read),
    })),
    unmapped: unmappedOf(read),
  };
}

/** A List says no more than which documents its medicine has, and its row shows those. */
export function summarizeList(
  read: Reader,
  idOf: IdOf,
): { medicineId: MedicineId | null; unmapped: Unmapped[] } {
  const { request: list, layout } = read;
  read.repeats(list, 'status', 'current');
  read.repeats(list, 'mode', 'working');
  for (const entry of read.items(list, 'entry')) {
    read.log.enter(entry);
    entryId(objectsOf(entry.item)[0], read, idOf);
  }
  return {
    medicineId: medicineIdOf(read, layout.extensions.continuum),
    unmapped: unmappedOf(read),
  };
}

function commonFields(
  identity: Identity,
  read: Reader,
  messageType: string,
): Omit<DocumentFields, 'unmapped'> {
  const { request, layout } = read;
  return {
    ...documentFields(identity, read),
    status: read.text(request, 'status'),
    messageType: read.concept(request, messageType, layout.codeSystems.messageType),
    effectiveTime: read.extension(request, layout.extensions.effectiveTime, read.text),
    medicineId: medicineIdOf(read, layout.extensions.continuum),
    medicine: withProduct(medicineOf(read), read),
    ...guardianAccessOf(read),
  };
}

function entryId(reference: JsonObject | undefined, read: Reader, idOf: IdOf): string | null {
  const id = idOf(textOf(reference?.reference));
  if (id === undefined) return null;
  read.text(reference, 'reference');
  read.repeats(reference, 'type', 'MedicationRequest', 'MedicationDispense');
  return id;
}
