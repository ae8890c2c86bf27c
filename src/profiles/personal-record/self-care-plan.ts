import type { CarePlan } from 'fhir/r4.js';
import type { Fhir, Resource } from '../../fhir/json.js';
import { Nested, Optional } from '../../shapes/shape.js';
import { type BuildOptions, checked, compact, refuse, validated } from '../building.js';
import { Code, DateOrInstant, Text } from '../fields.js';
import { namedCoding } from './code-names.js';
import { periodInWords } from './narrative.js';
import {
  patientReference,
  PersonalRecordInput,
  recordElements,
  refuseBackwardPeriod,
  refuseIdentityCodes,
} from './personal-record.js';

const PROFILE = 'http://phr.kanta.fi/StructureDefinition/fiphr-sd-selfcareplan-r4';
const CATEGORIES = 'http://phr.kanta.fi/CodeSystem/fiphr-cs-careplancategory';

const WORDS = {
  title: { fi: 'Otsikko', sv: 'Rubrik', en: 'Title' },
  status: { fi: 'Tila', sv: 'Status', en: 'Status' },
  completed: { fi: 'Päättynyt', sv: 'Avslutad', en: 'Completed' },
  period: { fi: 'Ajanjakso', sv: 'Period', en: 'Period' },
  category: { fi: 'Aihe', sv: 'Ämne', en: 'Category' },
  description: { fi: 'Kuvaus', sv: 'Beskrivning', en: 'Description' },
};

export class PlanPeriodInput {
  @Optional() @DateOrInstant() start?: string;
  @Optional() @DateOrInstant() end?: string;
}

export class SelfCarePlanInput extends PersonalRecordInput {
  /** One of Kela's categories, `"1"` to `"48"`. */
  @Code() category!: string;
  @Text() title!: string;
  @Text() description!: string;
  @Optional() @Nested(() => PlanPeriodInput) period?: PlanPeriodInput;
}

export function buildSelfCarePlan(input: SelfCarePlanInput, options: BuildOptions = {}): Resource {
  const plan = checked(SelfCarePlanInput, input);
  const { language, title, description, period } = plan;
  refuseIdentityCodes(plan);
  if (period) {
    if (!period.start && !period.end)
      refuse([{ path: 'period', message: 'needs a start or an end' }]);
    refuseBackwardPeriod(period, 'period');
  }
  const category = namedCoding(
    { system: CATEGORIES, code: plan.category, path: 'category' },
    language,
    options,
  );
  const carePlan = compact<Fhir<CarePlan>>({
    resourceType: 'CarePlan',
    ...recordElements(plan, PROFILE, [
      [WORDS.title, title],
      [WORDS.status, WORDS.completed[language]],
      [WORDS.period, period && periodInWords(period, language)],
      [WORDS.category, category.display],
      [WORDS.description, description],
    ]),
    status: 'completed',
    intent: 'plan',
    category: [{ coding: [category] }],
    title,
    description,
    subject: patientReference(plan),
    period: period && { start: period.start, end: period.end },
    author: patientReference(plan),
  });
  return validated(carePlan, PROFILE, options);
}
