import type * as r4 from 'fhir/r4.js';
import type { Fhir } from '../../fhir/json.js';
import { coding, extensionUrl, SYSTEMS } from './vocabulary.js';

/** A made-up product of a real substance. Its dose is test data, not advice. */
export interface Medicine {
  name: string;
  vnr: string;
  atc: string;
  substance: string;
  strength: string;
  form: keyof typeof FORMS;
  /** The usual daily dose in the form's unit, with the digits that Kanta would send. */
  dose: string;
  purpose: string;
  centralNervousSystem?: 'P' | 'Z';
}

export const FORMS = {
  tablet: {
    text: 'tabletti',
    unit: { code: '18', one: 'tabletti', many: 'tablettia' },
    route: { coding: [coding('route', '1055')] },
    package: { size: 100, unit: 'fol' },
  },
  injection: {
    text: 'injektioneste, liuos',
    unit: { code: '39', one: 'yksikkö', many: 'yksikköä' },
    route: { coding: [coding('route', '1069')] },
    package: { size: 15, unit: 'ml' },
  },
  eyeDrops: {
    text: 'silmätipat, liuos',
    unit: { code: '38', one: 'tippa', many: 'tippaa' },
    // The code of this route is not known.
    route: { text: 'silmään' },
    package: { size: 5, unit: 'ml' },
  },
};

export const MEDICINES = {
  ramipril: tablet('TESTIPRIL', '990001', 'C09AA05', 'ramipriili', '5 mg', 'Verenpaineeseen.'),
  bisoprolol: {
    ...tablet('TESTILOL', '990002', 'C07AB07', 'bisoprololi', '5 mg', 'Sydämen sykkeeseen.'),
    dose: '0.50',
  },
  insulin: {
    name: 'TESTISULIN',
    vnr: '990003',
    atc: 'A10AE04',
    substance: 'glargiini-insuliini',
    strength: '100 U/ml',
    form: 'injection',
    dose: '20',
    purpose: 'Diabeteksen hoitoon.',
  },
  paracetamol: tablet('TESTAMOL', '990004', 'N02BE01', 'parasetamoli', '500 mg', 'Kipuun.'),
  atorvastatin: tablet(
    'TESTATIN',
    '990005',
    'C10AA05',
    'atorvastatiini',
    '20 mg',
    'Kolesteroliin.',
  ),
  metformin: tablet('TESTIFORMIN', '990006', 'A10BA02', 'metformiini', '500 mg', 'Diabetekseen.'),
  cetirizine: tablet('TESTIRITSIN', '990007', 'R06AE07', 'setiritsiini', '10 mg', 'Allergiaan.'),
  oxazepam: {
    ...tablet('TESTIPAM', '990008', 'N05BA04', 'oksatsepaami', '15 mg', 'Ahdistukseen.'),
    centralNervousSystem: 'Z',
  },
  timolol: {
    ...tablet('TESTIMOLOL', '990009', 'S01ED01', 'timololi', '5 mg/ml', 'Silmänpaineeseen.'),
    form: 'eyeDrops',
  },
} satisfies Record<string, Medicine>;

function tablet(
  name: string,
  vnr: string,
  atc: string,
  substance: string,
  strength: string,
  purpose: string,
): Medicine {
  return { name, vnr, atc, substance, strength, form: 'tablet', dose: '1', purpose };
}

export function atcConcept({ atc, substance }: Medicine): Fhir<r4.CodeableConcept> {
  return { coding: [{ system: SYSTEMS.atc, code: atc, display: substance }] };
}

export function medicationResource(medicine: Medicine, id: string): Fhir<r4.Medication> {
  const extension: Fhir<r4.Extension>[] = [
    { url: extensionUrl('drug'), valueString: medicine.name },
    { url: extensionUrl('typeOfMedicinalProduct'), valueCoding: coding('productType', '1') },
    { url: extensionUrl('pharmaceuticalProductStrength'), valueString: medicine.strength },
    { url: extensionUrl('narcotic'), valueBoolean: false },
  ];
  if (medicine.centralNervousSystem) {
    const valueCoding = coding('centralNervousSystem', medicine.centralNervousSystem);
    extension.push({ url: extensionUrl('CNSdrug'), valueCoding });
  }
  return {
    resourceType: 'Medication',
    id,
    extension,
    identifier: [{ system: SYSTEMS.vnr, value: medicine.vnr }],
    code: atcConcept(medicine),
    form: { text: FORMS[medicine.form].text },
  };
}
