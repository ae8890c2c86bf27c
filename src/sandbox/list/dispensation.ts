import type * as r4 from 'fhir/r4.js';
import type { Fhir, JsonObject } from '../../fhir/json.js';
import { documentIdOf } from '../register/ids.js';
import type { Prescription } from '../register/prescription.js';
import { PRESCRIBED_PACKAGES } from '../resources/dispensing.js';
import { dosageInstructions } from '../resources/dosage.js';
import { FORMS } from '../resources/medicines.js';
import { PHARMACY } from '../resources/parties.js';
import { concept, oidIdentifier } from '../resources/vocabulary.js';
import {
  containedAuthor,
  containedMedicine,
  continuumExtension,
  derivedId,
  identifiers,
  LIST_MESSAGE_TYPES,
  listMeta,
  listUrl,
  versionExtensions,
} from './parts.js';

/** The handing over of a prescription's package. `number` counts from 1. */
export function dispensation(prescription: Prescription, number: number, at: string): JsonObject {
  const { setId, version, medicine, dosage, quantity } = prescription;
  const id = derivedId(setId, LIST_MESSAGE_TYPES.dispensation, number);
  const { size, unit } = FORMS[medicine.form].package;
  const amount = (name: string, packages: number): Fhir<r4.Extension> => ({
    url: listUrl(name),
    extension: [{ url: 'amountAndUnit', valueQuantity: { value: packages * size, unit } }],
  });
  const amounts = [amount('totalDispensedAmount', number)];
  if (quantity === 'packages' || quantity === 'total') {
    amounts.push(amount('remainingAmount', PRESCRIBED_PACKAGES - number));
  }
  return {
    resourceType: 'MedicationDispense',
    id,
    meta: listMeta('MedicationDispense'),
    contained: [...containedMedicine(medicine), ...containedAuthor(PHARMACY, 'LTE')],
    extension: [
      ...versionExtensions(1, at),
      continuumExtension(prescription.continuum),
      { url: listUrl('cost'), valueMoney: { value: 12.34, currency: 'EUR' } },
      { url: listUrl('dosePackaging'), valueBoolean: false },
      { url: listUrl('fullyDispensed'), valueBoolean: number === PRESCRIBED_PACKAGES },
      { url: listUrl('amountOfPackages'), valuePositiveInt: 1 },
    ],
    identifier: identifiers(id),
    status: 'completed',
    statusReasonCodeableConcept: concept('messageType', LIST_MESSAGE_TYPES.dispensation),
    medicationReference: { reference: '#1' },
    performer: [{ actor: { reference: '#4' } }],
    authorizingPrescription: [
      {
        extension: [
          { url: listUrl('prescriptionSetId'), valueIdentifier: oidIdentifier('setId', setId) },
        ],
        identifier: oidIdentifier('documentId', documentIdOf(setId, version)),
      },
    ],
    quantity: { extension: amounts, value: size, unit },
    whenHandedOver: at,
    note: [{ text: 'Käyttö kerrattu asiakkaan kanssa.' }],
    // Kanta has the purpose where FHIR has the dosage.
    dosageInstruction: [
      { text: medicine.purpose, patientInstruction: dosageInstructions(dosage, medicine)[0]?.text },
    ],
    substitution: { wasSubstituted: false },
  };
}
