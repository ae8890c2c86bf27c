import type { MedicationListRequestDto } from '../../dto/summary.dto.js';
import { badField } from '../../failures/failure.js';
import type { Json } from '../../fhir/json.js';
import type { ListOperation } from '../../prescriptions/medication-list.js';
import { buildQuery, type Criterion, type Query } from '../../prescriptions/query.js';
import { parseOperation } from './operation-request.js';

export function parseListRequest(
  { patient, medicineId }: MedicationListRequestDto,
  operation: ListOperation,
): Query {
  const { layout, medicineParameter } = operation;
  const criteria: Criterion[] = [
    { parameter: layout.parameterFor('patient').name, field: 'patient', value: patient },
  ];
  const field = 'medicineId';
  if (medicineId === undefined) {
    if (medicineParameter) throw badField(field, 'is required for a history');
  } else if (medicineParameter) {
    const value = typeof medicineId === 'string' ? medicineId : medicineId.id;
    criteria.push({ parameter: medicineParameter, field, value });
  } else throw badField(field, 'is only for "select": "history"');
  return buildQuery(layout, criteria);
}

export function parseListOperation(
  body: Json,
  { layout, medicineParameter }: ListOperation,
): Query {
  const query = parseOperation(body, layout);
  if (medicineParameter && !query[medicineParameter])
    throw badField(medicineParameter, 'is required');
  return query;
}
