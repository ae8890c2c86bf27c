import { isObject } from '../fhir/json.js';
import type { Issue } from '../fhir/outcome.js';
import type { ListRow } from '../mapping/medication-list/summary-types.js';
import type { MedicineRow } from '../mapping/medicines/medicines.js';
import type { PrescriptionSummary, Validity } from '../mapping/summary/summary-types.js';
import { ListOf, OneOf, Text } from '../shapes/fields.js';
import { Optional, Rule } from '../shapes/shape.js';
import { Described, Dto } from './dto.js';

const isTexts = (value: unknown): boolean =>
  value === null || (Array.isArray(value) && value.every((item) => typeof item === 'string'));

@Dto('SummaryRequest')
export class SummaryRequestDto {
  @Described('Identity codes.') @ListOf() patients!: string[];
  @Optional() @ListOf(['valid', 'cancelled', 'expired', 'unknown']) validity?: Validity[];
  @Optional() @ListOf() messageTypes?: string[];
  @Optional() @ListOf() documentIds?: string[];
  @Optional() @ListOf() setIds?: string[];
  @Optional() @Text() prescriberId?: string;
  @Optional() @Text() prescribingUnitId?: string;

  @Described("Any other parameter of `mappings/request.yaml`, by Kanta's name for it.")
  @Optional()
  @Rule(
    (value) => isObject(value) && Object.values(value).every(isTexts),
    'must give a list of texts for each name',
    {
      type: 'object',
      additionalProperties: { type: 'array', items: { type: 'string' } },
    },
  )
  parameters?: Record<string, string[] | null>;
}

export const SELECTIONS = ['current', 'discontinued', 'history'] as const;
export type Selection = (typeof SELECTIONS)[number];

@Dto('MedicationListRequest')
export class MedicationListRequestDto {
  @Described('An identity code.') @Text() patient!: string;
  @Described('`current` unless given.') @Optional() @OneOf(SELECTIONS) select?: Selection;

  @Described(
    "With `history` only: a row's `medicineId.id`, or its whole `medicineId`. All parts are given.",
  )
  @Optional()
  @Rule(
    (value) => typeof (isObject(value) ? value.id : value) === 'string',
    "must be a medicine's OID",
    {
      oneOf: [
        { type: 'string' },
        { type: 'object', required: ['id'], properties: { id: { type: 'string' } } },
      ],
    },
  )
  medicineId?: string | { id: string };
}

interface AnswerBody {
  /** False when prescriptions may be missing. */
  complete: boolean;
  /**
   * When Kanta gave the data.
   * @format date-time
   */
  fetchedAt: string;
  issues: Issue[];
  /** The fields whose meaning rests on an assumption that the operator has not confirmed. */
  assumed: string[];
}

export interface PrescriptionsBody extends AnswerBody {
  prescriptions: PrescriptionSummary[];
}

/** As the client and the `map` command give it. */
export interface SummaryBody extends Pick<AnswerBody, 'complete'> {
  /** Null for a saved answer, whose age is not known. */
  fetchedAt: string | null;
  issues: readonly Issue[];
  assumed: readonly string[];
  prescriptions: readonly PrescriptionSummary[];
}

export interface MedicationsBody extends AnswerBody {
  medications: MedicineRow[];
}

export interface MedicationListBody extends AnswerBody {
  medicines: ListRow[];
}
