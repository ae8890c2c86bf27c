import type { MedicationsBody, PrescriptionsBody } from '../../dto/summary.dto.js';
import { stringifyJson } from '../../fhir/json.js';
import type { Issue } from '../../fhir/outcome.js';
import type { Language } from '../../mapping/language.js';
import type { Mapper } from '../../mapping/mapper.js';
import { groupMedicines } from '../../mapping/medicines/medicines.js';
import type { PrescriptionSummary } from '../../mapping/summary/summary-types.js';
import {
  type Answer,
  bytesOf,
  issuesOf,
  type KeptPrescription,
  type Rendering,
  resourceOf,
  type View,
  weakEtag,
} from '../../prescriptions/answer.js';
import type { Task } from '../../workers/task.js';
import type { Workers } from '../../workers/workers.js';
import type { SummaryRequest } from '../requests/summary-request.js';

const UNKNOWN_LEFT_OUT: Issue = {
  severity: 'warning',
  code: 'informational',
  message: 'One or more prescriptions are left out because their validity is not known.',
};

/** What a summary is made of. A snapshot's search facts stay out, since reading them parses it. */
type Summarized = Pick<KeptPrescription, 'id' | 'setId' | 'patient' | 'issues' | 'json'>;

interface Input extends Pick<SummaryRequest, 'validity' | 'isNarrowed'> {
  answer: Omit<Answer, 'resources'>;
  resources: Summarized[];
  rows: 'prescriptions' | 'medicines';
  language: Language;
  now: number;
}

interface Output extends Pick<Rendering, 'body' | 'etag'> {
  /** For each resource, whether the body tells of it. */
  isShown: boolean[];
}

const SUMMARIZE: Task<Input, Output> = {
  kind: 'answer',
  file: 'search/views/summary-views.js',
  run: summaryBody,
};

export function summaryView(
  { validity, isNarrowed }: SummaryRequest,
  rows: Input['rows'],
  language: Language,
  workers: Workers,
): View {
  return {
    action: rows === 'medicines' ? 'medicines' : 'summary',
    // A medicine's state depends on today's date.
    key: rows === 'medicines' ? undefined : `summary ${language} ${validity?.join() ?? ''}`,
    render: async ({ resources: kept, ...answer }) => {
      const resources = kept.map(({ id, setId, patient, issues, json }) => ({
        id,
        setId,
        patient,
        issues,
        json,
      }));
      const input = { answer, resources, rows, validity, isNarrowed, language, now: Date.now() };
      const { body, etag, isShown } = await workers.run(SUMMARIZE, input, bytesOf(kept));
      return { body, etag, shown: kept.filter((_, index) => isShown[index]) };
    },
  };
}

export function summaryBody(input: Input, mapper: Mapper): Output {
  const { answer, resources, language } = input;
  const summaries = resources.map((kept) =>
    mapper.summarize({ ...kept, resource: resourceOf(kept) }, language),
  );
  const { served, content } = selected(summaries, input);
  const isShown = summaries.map((summary) => served.has(summary));
  const hidesUnknown = summaries.some((each) => each.validity === 'unknown' && !served.has(each));
  const shown = resources.filter((_, index) => isShown[index]);
  const value: PrescriptionsBody | MedicationsBody = {
    complete: answer.isComplete,
    fetchedAt: new Date(answer.fetchedAt).toISOString(),
    issues: [...issuesOf(answer, shown), ...(hidesUnknown ? [UNKNOWN_LEFT_OUT] : [])],
    assumed: [...mapper.assumedFields],
    ...content,
  };
  const body = Buffer.from(stringifyJson(value));
  return { body, etag: weakEtag(body), isShown };
}

function selected(
  summaries: PrescriptionSummary[],
  { answer, rows, validity, isNarrowed, now }: Input,
): {
  served: Set<PrescriptionSummary>;
  content: Pick<PrescriptionsBody, 'prescriptions'> | Pick<MedicationsBody, 'medications'>;
} {
  const isAsked = (summary: PrescriptionSummary): boolean =>
    validity?.includes(summary.validity) ?? true;
  if (rows === 'prescriptions') {
    const prescriptions = summaries.filter(isAsked);
    return { served: new Set(prescriptions), content: { prescriptions } };
  }
  // A state is judged on the whole continuum. A narrowed query may lack the deciding prescription.
  const isComplete = answer.isComplete && !isNarrowed;
  const medications = groupMedicines(summaries, { now, isComplete }).filter((row) =>
    row.prescriptions.some(isAsked),
  );
  return {
    served: new Set(medications.flatMap((row) => row.prescriptions)),
    content: { medications },
  };
}
