import type { SummaryRequestDto } from '../../dto/summary.dto.js';
import { badField } from '../../failures/failure.js';
import type { Validity } from '../../mapping/summary/summary-types.js';
import { FILTERS } from '../../prescriptions/prescription-search.js';
import { buildQuery, type Criterion, type Query } from '../../prescriptions/query.js';
import type { RequestLayout } from '../../settings/request-layout.js';
import { MAX_VALUES, tooManyValues } from '../parameters/query-string.js';

export interface SummaryRequest {
  query: Query;
  /** Whether Kanta is asked for less than all of the patients' prescriptions. */
  isNarrowed: boolean;
  validity: readonly Validity[] | undefined;
}

export function parseSummaryRequest(
  body: SummaryRequestDto,
  layout: RequestLayout,
): SummaryRequest {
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
    criteria(FILTERS.messageType, 'messageTypes', body.messageTypes),
    criteria(document.name, 'documentIds', body.documentIds),
    criteria(document.name, 'setIds', body.setIds, document.systems?.at(-1)),
    criteria(FILTERS.prescriberId, 'prescriberId', body.prescriberId),
    criteria(FILTERS.prescribingUnitId, 'prescribingUnitId', body.prescribingUnitId),
    ...Object.entries(body.parameters ?? {}).map(([name, values]) =>
      criteria(name, 'parameters', values ?? []),
    ),
  ].flat();
  if (narrowing.length > MAX_VALUES) throw tooManyValues();
  return {
    query: buildQuery(layout, [...patients, ...narrowing]),
    isNarrowed: narrowing.length > 0,
    validity: body.validity && [...new Set(body.validity)],
  };
}
