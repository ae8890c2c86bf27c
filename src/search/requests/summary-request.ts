import { badField, badFields } from '../../failures/failure.js';
import { checkShape, isRecord, Optional, Rule } from '../../files/shape.js';
import type { Validity } from '../../mapping/summary/summary-types.js';
import { buildQuery, type Criterion, type Query } from '../../prescriptions/query.js';
import { ListOf, Text } from '../../settings/fields.js';
import type { RequestLayout } from '../../settings/request-layout.js';
import { MAX_VALUES, tooManyValues } from '../parameters/query-string.js';

const isTexts = (value: unknown): boolean =>
  Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === 'string');

class SummaryBody {
  @ListOf() patients!: string[];
  @Optional() @ListOf(['valid', 'cancelled', 'expired', 'unknown']) validity?: Validity[];
  @Optional() @ListOf() messageTypes?: string[];
  @Optional() @ListOf() documentIds?: string[];
  @Optional() @ListOf() setIds?: string[];
  @Optional() @Text() prescriberId?: string;
  @Optional() @Text() prescribingUnitId?: string;
  /** Any parameter of mappings/request.yaml, by Kanta's name for it. */
  @Optional()
  @Rule(
    (value) => isRecord(value) && Object.values(value).every(isTexts),
    'must give a list of texts for each name',
  )
  parameters?: Record<string, string[]>;
}

export interface SummaryRequest {
  query: Query;
  /** Whether Kanta is asked for less than all of the patients' prescriptions. */
  isNarrowed: boolean;
  validity: readonly Validity[] | undefined;
}

export function parseSummaryRequest(plain: unknown, layout: RequestLayout): SummaryRequest {
  const { value: body, faults } = checkShape(SummaryBody, plain);
  if (faults.length > 0) throw badFields(faults);
  const patient = layout.parameterFor('patient');
  const document = layout.parameterFor('document');
  if (Object.hasOwn(body.parameters ?? {}, patient.name))
    throw badField('parameters', 'may not name patients');

  const criteria = (
    parameter: string,
    field: string,
    given: string | string[] = [],
    system?: string,
  ): Criterion[] =>
    typeof given === 'string'
      ? [{ parameter, field, value: given }]
      : given.map((value, index) => ({ parameter, field: `${field}[${index}]`, system, value }));
  const patients = criteria(patient.name, 'patients', body.patients);
  const narrowing = [
    criteria('statusReason', 'messageTypes', body.messageTypes),
    criteria(document.name, 'documentIds', body.documentIds),
    criteria(document.name, 'setIds', body.setIds, document.systems?.at(-1)),
    criteria('assignedAuthorId', 'prescriberId', body.prescriberId),
    criteria('representedOrganizationId', 'prescribingUnitId', body.prescribingUnitId),
    ...Object.entries(body.parameters ?? {}).map(([name, values]) =>
      criteria(name, 'parameters', values),
    ),
  ].flat();
  if (narrowing.length > MAX_VALUES) throw tooManyValues();
  return {
    query: buildQuery(layout, [...patients, ...narrowing]),
    isNarrowed: narrowing.length > 0,
    validity: body.validity && [...new Set(body.validity)],
  };
}
