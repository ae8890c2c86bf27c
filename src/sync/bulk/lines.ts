import type { Bundle } from 'fhir/r4.js';
import type { ExportFile } from '../../dto/bulk.dto.js';
import type { Fhir } from '../../fhir/json.js';
import { type Issue, operationOutcome } from '../../fhir/outcome.js';
import { IDENTITY_CODE_SYSTEM } from '../../finland/identity-code.js';
import type { KeptPrescription } from '../../prescriptions/answer.js';
import type { PatientLines } from '../../prescriptions/list-view.js';
import type { Selection } from './selection.js';

/** An OperationOutcome has no subject, and our texts never hold an identity code. */
const PATIENT_EXTENSION = 'urn:kanta-adapter:extension:patient';

type Writer = (
  selection: Selection<KeptPrescription>,
  patient: string,
) => Pick<PatientLines, 'lines' | 'ids'>;

/** One patient's lines in each file. */
export const WRITERS: Record<ExportFile, Writer> = {
  output: ({ output }) => ({
    lines: output.map(({ json }) => json),
    ids: output.map(({ id }) => id),
  }),
  deleted: ({ deleted }) => {
    const bundle: Fhir<Bundle> = {
      resourceType: 'Bundle',
      type: 'transaction',
      entry: deleted.map((id) => ({
        request: { method: 'DELETE', url: `MedicationRequest/${id}` },
      })),
    };
    return { lines: [lineOf(bundle)], ids: deleted };
  },
  error: ({ error }, patient) => {
    const identifier = { system: IDENTITY_CODE_SYSTEM, value: patient };
    const extension = [{ url: PATIENT_EXTENSION, valueReference: { type: 'Patient', identifier } }];
    const { resourceType, issue } = operationOutcome(error);
    const ids = new Set(error.flatMap(({ prescription }) => prescription ?? []));
    return { lines: [lineOf({ resourceType, extension, issue })], ids: [...ids] };
  },
};

export function omission(cause: string): Selection<never> {
  const message = `This patient's prescriptions are missing from the export. ${cause}`;
  const issue: Issue = { severity: 'error', code: 'incomplete', message };
  return { output: [], deleted: [], error: [issue] };
}

function lineOf(resource: object): Buffer {
  return Buffer.from(JSON.stringify(resource));
}
