import type * as r4 from 'fhir/r4.js';
import { exactNumber, type Fhir } from '../../fhir/json.js';
import type { Dosage, Dose } from '../register/prescription.js';
import { FORMS, type Medicine } from './medicines.js';
import { extensionUrl, SYSTEMS } from './vocabulary.js';

/** One instruction for each dose, with the whole text in each. */
export function dosageInstructions(dosage: Dosage, medicine: Medicine): Fhir<r4.Dosage>[] {
  const { doses = [{}], instruction } = dosage;
  const text = dosage.text ?? dailyText(doses[0]?.amount ?? medicine.dose, medicine);
  if (doses.length === 0) return [{ extension: dosageExtensions(dosage, true), text }];
  return doses.map((dose, index) => ({
    extension: dosageExtensions(dosage, false),
    sequence: doses.length > 1 ? index + 1 : undefined,
    text,
    additionalInstruction: instruction === undefined ? undefined : [{ text: instruction }],
    timing: { repeat: { frequency: 1, period: 1, periodUnit: 'd', ...dose.repeat } },
    asNeededBoolean: dose.asNeeded ?? false,
    site: dose.site,
    route: FORMS[medicine.form].route,
    doseAndRate: [doseAndRate(dose, medicine)],
  }));
}

function dailyText(amount: string, { form }: Medicine): string {
  const { one, many } = FORMS[form].unit;
  return `${amount.replace('.', ',')} ${amount === '1' ? one : many} kerran päivässä.`;
}

function dosageExtensions({ pause, weightKg }: Dosage, isTextOnly: boolean): Fhir<r4.Extension>[] {
  const extensions: Fhir<r4.Extension>[] = [
    { url: extensionUrl('onlyTextDosageInUse'), valueBoolean: isTextOnly },
    { url: extensionUrl('sic'), valueBoolean: false },
  ];
  if (pause) extensions.push({ url: extensionUrl('medicinePauseInterval'), valuePeriod: pause });
  if (weightKg !== undefined) {
    const valueQuantity = { value: weightKg, unit: 'kg' };
    extensions.push({ url: extensionUrl('weightPatientUnder12YearsOld'), valueQuantity });
  }
  return extensions;
}

function doseAndRate({ amount, amountUpTo }: Dose, medicine: Medicine): Fhir<r4.DosageDoseAndRate> {
  const { one, code } = FORMS[medicine.form].unit;
  const quantity = (digits: string): Fhir<r4.Quantity> => ({
    value: exactNumber(digits),
    unit: one,
    system: SYSTEMS.doseUnit,
    code,
  });
  const low = quantity(amount ?? medicine.dose);
  return amountUpTo ? { doseRange: { low, high: quantity(amountUpTo) } } : { doseQuantity: low };
}
