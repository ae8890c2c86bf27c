import { type Decimal, isObject, type Resource } from '../../fhir/json.js';
import { OneOf } from '../../shapes/fields.js';
import { Nested, Optional, Rule } from '../../shapes/shape.js';
import { Code, DateOrInstant, NumberThat, ResourceOf, Text, Uri } from '../fields.js';

// The fields are those of a batch in the prescription summary.

const COMPARATORS = ['<', '<=', '>=', '>'];

/** A code, or with `display` alone a concept in words. */
export class ConceptInput {
  @Optional() @Uri() system?: string;
  @Optional() @Code() code?: string;
  @Optional() @Text() display?: string;
}

function Concept(): PropertyDecorator {
  const isComplete = (value: unknown): boolean =>
    isObject(value) &&
    (value.code !== undefined || (value.display !== undefined && value.system === undefined));
  return (prototype, field) => {
    Nested(() => ConceptInput)(prototype, field);
    Rule(isComplete, 'must have a code, or a display alone')(prototype, field);
  };
}

export class AmountInput {
  @NumberThat((value) => value >= 0, 'that is 0 or more') value!: number | Decimal;
  @Optional() @OneOf(COMPARATORS) comparator?: string;

  @Optional() @Text() unit?: string;
  @Optional() @Uri() system?: string;
  @Optional() @Code() code?: string;
}

export class RatioInput {
  @Nested(() => AmountInput) numerator!: AmountInput;
  @Nested(() => AmountInput) denominator!: AmountInput;
}

export class ContainerInput {
  @Optional() @Text() lotNumber?: string;
  @Optional() @Concept() type?: ConceptInput;
  @Optional() @Nested(() => RatioInput) quantity?: RatioInput;
  @Optional() @Text() closureSystemDescription?: string;
  @Optional() @Concept() closureType?: ConceptInput;
}

export class BatchInput {
  @Optional() @Text() lotNumber?: string;
  @Optional() @DateOrInstant() expirationDate?: string;
  @Optional() @Concept() expirationDateClassification?: ConceptInput;
  @Optional() @DateOrInstant() manufacturingDate?: string;
  @Optional() @Concept() manufacturingDateClassification?: ConceptInput;
  /** The manufacturer's name. */
  @Optional() @Text() manufacturer?: string;
  @Optional() @Concept() utilization?: ConceptInput;
  @Optional() @Nested(() => AmountInput) quantity?: AmountInput;
  @Optional() @Text() additionalInformation?: string;
  @Optional() @Nested(() => ContainerInput, { each: true }) containers?: ContainerInput[];
}

export class ManufacturingBatchInput {
  @ResourceOf('Medication') medication!: Resource;
  @Nested(() => BatchInput) batch!: BatchInput;
}
