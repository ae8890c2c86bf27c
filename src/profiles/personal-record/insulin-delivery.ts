import type {
  MedicationAdministration,
  MedicationAdministrationDosage,
  Quantity,
} from 'fhir/r4.js';
import type { Decimal, Fhir } from '../../fhir/json.js';
import type { Language } from '../../mapping/language.js';
import { refuse } from '../building.js';
import { Instant, NumberThat } from '../fields.js';
import { periodInWords, type Row, timeInWords } from './narrative.js';
import { refuseBackwardPeriod } from './personal-record.js';

const WORDS = {
  time: { fi: 'Aika', sv: 'Tid', en: 'Time' },
  bolus: { fi: 'Bolus', sv: 'Bolus', en: 'Bolus' },
  extendedBolus: { fi: 'Jatkettu bolus', sv: 'Förlängd bolus', en: 'Extended bolus' },
  basal: { fi: 'Basaali', sv: 'Basal', en: 'Basal rate' },
  // Written out, because a U or an IU after a number is easily misread as digits.
  units: { fi: 'yksikköä', sv: 'enheter', en: 'units' },
  oneUnit: { fi: 'yksikkö', sv: 'enhet', en: 'unit' },
  perHour: { fi: 'tunnissa', sv: 'per timme', en: 'per hour' },
};

export class BolusInput {
  @Instant() time!: string;
  @NumberThat((units) => units > 0, 'above 0') units!: number | Decimal;
}

export class ExtendedBolusInput {
  @Instant() start!: string;
  @Instant() end!: string;
  @NumberThat((units) => units > 0, 'above 0') units!: number | Decimal;
}

export class BasalInput {
  @Instant() start!: string;
  @Instant() end!: string;
  /** 0 is a pump that was paused. */
  @NumberThat((rate) => rate >= 0, 'that is 0 or more') unitsPerHour!: number | Decimal;
}

/** When and how much: as MedicationAdministration's `effective[x]`, in its `dosage`, and in words. */
interface Delivery {
  effective: Pick<MedicationAdministration, 'effectiveDateTime' | 'effectivePeriod'>;
  amount: Fhir<MedicationAdministrationDosage>;
  rows: Row[];
}

export function deliveryOf(
  {
    bolus,
    extendedBolus,
    basal,
  }: { bolus?: BolusInput; extendedBolus?: ExtendedBolusInput; basal?: BasalInput },
  language: Language,
): Delivery {
  if (bolus && !extendedBolus && !basal) {
    return {
      effective: { effectiveDateTime: bolus.time },
      amount: { dose: quantity(bolus.units, '[IU]') },
      rows: [
        [WORDS.time, timeInWords(bolus.time, language)],
        [WORDS.bolus, unitsInWords(bolus.units, language)],
      ],
    };
  }
  if (extendedBolus && !bolus && !basal) {
    refuseBackwardPeriod(extendedBolus, 'extendedBolus');
    return {
      effective: { effectivePeriod: { start: extendedBolus.start, end: extendedBolus.end } },
      amount: { dose: quantity(extendedBolus.units, '[IU]') },
      rows: [
        [WORDS.time, periodInWords(extendedBolus, language)],
        [WORDS.extendedBolus, unitsInWords(extendedBolus.units, language)],
      ],
    };
  }
  if (basal && !bolus && !extendedBolus) {
    refuseBackwardPeriod(basal, 'basal');
    return {
      effective: { effectivePeriod: { start: basal.start, end: basal.end } },
      amount: { rateQuantity: quantity(basal.unitsPerHour, '[IU]/h') },
      rows: [
        [WORDS.time, periodInWords(basal, language)],
        [WORDS.basal, `${unitsInWords(basal.unitsPerHour, language)} ${WORDS.perHour[language]}`],
      ],
    };
  }
  return refuse([{ path: '', message: 'must have exactly one of bolus, extendedBolus, basal' }]);
}

function quantity(value: number | Decimal, code: string): Fhir<Quantity> {
  return { value, unit: code.replace(/[[\]]/g, ''), system: 'http://unitsofmeasure.org', code };
}

function unitsInWords(units: number | Decimal, language: Language): string {
  const digits = language === 'en' ? String(units) : String(units).replace('.', ',');
  return `${digits} ${(digits === '1' ? WORDS.oneUnit : WORDS.units)[language]}`;
}
