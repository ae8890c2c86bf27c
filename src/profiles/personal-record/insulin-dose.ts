import type { MedicationAdministration } from 'fhir/r4.js';
import type { Fhir, Resource } from '../../fhir/json.js';
import type { PrescriptionSummary } from '../../mapping/summary/summary-types.js';
import { Nested, Optional } from '../../shapes/shape.js';
import { type BuildOptions, checked, compact, requireOneOf, validated } from '../building.js';
import { Code, Text } from '../fields.js';
import { namedCoding } from './code-names.js';
import { BasalInput, BolusInput, deliveryOf, ExtendedBolusInput } from './insulin-delivery.js';
import { givenInsulin, InsulinInput, prescribedInsulin } from './insulin-medicine.js';
import {
  patientReference,
  PersonalRecordInput,
  recordElements,
  refuseIdentityCodes,
} from './personal-record.js';

const PROFILE = 'http://phr.kanta.fi/StructureDefinition/fiphr-sd-insulindosing-r4';
const INSULIN_TYPES = 'http://phr.kanta.fi/CodeSystem/fiphr-cs-insulincode';
const VNR_CODES = 'urn:oid:1.2.246.537.6.55';
const SITES = 'urn:oid:1.2.246.537.5.163';

const WORDS = {
  medicine: { fi: 'Lääke', sv: 'Läkemedel', en: 'Medicine' },
  vnr: { fi: 'VNR-koodi', sv: 'VNR-kod', en: 'VNR code' },
  type: { fi: 'Insuliinin tyyppi', sv: 'Insulintyp', en: 'Type of insulin' },
  site: { fi: 'Pistospaikka', sv: 'Injektionsställe', en: 'Injection site' },
  note: { fi: 'Lisätieto', sv: 'Anteckning', en: 'Note' },
};

export class SiteInput {
  @Code() code!: string;
  @Text() display!: string;
}

/** It has one of `medicine` and `prescription`, and one of `bolus`, `extendedBolus` and `basal`. */
export class InsulinDoseInput extends PersonalRecordInput {
  @Optional() @Nested(() => InsulinInput) medicine?: InsulinInput;
  prescription?: Resource | PrescriptionSummary;
  @Optional() @Nested(() => BolusInput) bolus?: BolusInput;
  @Optional() @Nested(() => ExtendedBolusInput) extendedBolus?: ExtendedBolusInput;
  @Optional() @Nested(() => BasalInput) basal?: BasalInput;
  @Optional() @Nested(() => SiteInput) site?: SiteInput;
  @Optional() @Text() note?: string;
}

export function buildInsulinDose(input: InsulinDoseInput, options: BuildOptions = {}): Resource {
  const dose = checked(InsulinDoseInput, input);
  const { prescription, ...given } = dose;
  const { language, medicine, site, note } = given;
  requireOneOf(dose, ['medicine', 'prescription']);
  // A prescription always holds an identity code, so only what is taken from it is searched.
  refuseIdentityCodes(given);
  const insulin = medicine ? givenInsulin(medicine) : prescribedInsulin(prescription);
  if (!medicine) refuseIdentityCodes(insulin, 'prescription.medicine');

  const { vnr, name } = insulin;
  const type =
    insulin.type &&
    namedCoding(
      { system: INSULIN_TYPES, code: insulin.type, path: 'medicine.type' },
      language,
      options,
    );
  const { effective, amount, rows } = deliveryOf(dose, language);
  const administration = compact<Fhir<MedicationAdministration>>({
    resourceType: 'MedicationAdministration',
    ...recordElements(dose, PROFILE, [
      [WORDS.medicine, name],
      [WORDS.vnr, vnr],
      [WORDS.type, type?.display],
      ...rows,
      [WORDS.site, site?.display],
      [WORDS.note, note],
    ]),
    status: 'completed',
    medicationCodeableConcept: {
      coding: [
        ...(vnr ? [{ system: VNR_CODES, code: vnr, display: name }] : []),
        ...(type ? [type] : []),
      ],
      text: name ?? type?.display,
    },
    subject: patientReference(dose),
    ...effective,
    note: note === undefined ? undefined : [{ text: note }],
    dosage: {
      site: site && { coding: [{ system: SITES, code: site.code, display: site.display }] },
      ...amount,
    },
  });
  return validated(administration, PROFILE, options);
}
