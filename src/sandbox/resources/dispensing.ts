import type * as r4 from 'fhir/r4.js';
import type { Fhir } from '../../fhir/json.js';
import type { Prescription } from '../register/prescription.js';
import { FORMS } from './medicines.js';
import { coding, extensionUrl, ucum } from './vocabulary.js';

export const PRESCRIBED_PACKAGES = 4;
export const QUANTITY_TYPES = { packages: '1', total: '2', duration: '3', none: '9' };

/** 1 not dispensed, 2 partly, 3 fully. */
export function dispensingState({ dispensed }: Prescription): Fhir<r4.Coding> {
  if (!dispensed) return coding('dispensing', '1');
  return coding('dispensing', dispensed.packages < PRESCRIBED_PACKAGES ? '2' : '3');
}

export function dispenseRequest(
  prescription: Prescription,
): Fhir<r4.MedicationRequestDispenseRequest> {
  const { quantity, repeats, validUntil } = prescription;
  const type = coding('quantityType', QUANTITY_TYPES[quantity]);
  return {
    extension: [
      { url: extensionUrl('prescriptionType'), valueCoding: type },
      ...prescribedQuantity(prescription),
      { url: extensionUrl('realDispenseStatus'), valueCoding: dispensingState(prescription) },
      ...latestDispensing(prescription),
    ],
    validityPeriod: { end: validUntil },
    numberOfRepeatsAllowed: repeats,
    dispenseInterval: repeats === undefined ? undefined : ucum(30, 'd'),
  };
}

function prescribedQuantity(prescription: Prescription): Fhir<r4.Extension>[] {
  const { medicine, quantity, hasLeftoverQuantities } = prescription;
  const { size, unit } = FORMS[medicine.form].package;
  const total = PRESCRIBED_PACKAGES * size;
  const data = {
    packages: {
      url: extensionUrl('package'),
      extension: [
        { url: 'packageFactor', valuePositiveInt: 1 },
        { url: 'packageAmount', valuePositiveInt: PRESCRIBED_PACKAGES },
        { url: 'packageSizeText', valueString: `${size} ${unit}` },
      ],
    },
    total: { url: extensionUrl('totalAmount'), valueQuantity: { value: total, unit } },
    duration: { url: extensionUrl('validityTime'), valueDuration: ucum(1, 'a') },
  };
  const text = {
    url: extensionUrl('drugPrescribedQuantityText'),
    valueString: quantity === 'duration' ? '1 vuosi' : `${total} ${unit}`,
  };
  if (hasLeftoverQuantities) return [...Object.values(data), text];
  return quantity === 'none' ? [] : [data[quantity], text];
}

function latestDispensing({ dispensed, medicine, quantity }: Prescription): Fhir<r4.Extension>[] {
  if (!dispensed) return [];
  const { size, unit } = FORMS[medicine.form].package;
  const latest = [
    { url: extensionUrl('dispenseEffectiveTime'), valueDateTime: dispensed.at },
    { url: extensionUrl('previousDispense'), valueString: `${size} ${unit}` },
  ];
  if (quantity === 'none' || quantity === 'duration') return latest;
  const left = `${(PRESCRIBED_PACKAGES - dispensed.packages) * size} ${unit}`;
  return [...latest, { url: extensionUrl('drugRemainingQuantityText'), valueString: left }];
}
