import type { MedicationsBody, PrescriptionsBody } from '../../dto/summary.dto.js';
import { stringifyJson } from '../../fhir/json.js';
import type { Issue } from '../../fhir/outcome.js';
import type { Language } from '../../mapping/language.js';
import type { Mapper } from '../../mapping/mapper.js';
import { groupMedicines } from '../../mapping/medicines/medicines.js';
import type { PrescriptionSummary } from '../../mapping/summary/summary-types.js';
import {
  type Answer,
  issuesOf,
  type KeptPrescription,
  type Rendering,
  resourceOf,
  type View,
  weakEtag,
} from '../../prescriptions/answer.js';
import type { SummaryRequest } from '../requests/summary-request.js';

const UNKNOWN_LEFT_OUT: Issue = {
  severity: 'warning',
  code: 'informational',
  message: 'One or more prescriptions are left out because their validity is not known.',
};

export function summaryView(request: SummaryRequest, language: Language, mapper: Mapper): View {
  return {
    action: 'summary',
    key: `summary ${language} ${request.validity?.join() ?? ''}`,
    render: (answer) => {
      const summaries = summarizeAll(answer, language, mapper);
      const prescriptions = [...summaries.keys()].filter((summary) => isAsked(summary, request));
      return rendering(answer, mapper, summaries, prescriptions, { prescriptions });
    },
  };
}

/** It has no key, because a medicine's state depends on today's date. */
export function medicinesView(request: SummaryRequest, language: Language, mapper: Mapper): View {
  return {
    action: 'medicines',
    render: (answer) => {
      const summaries = summarizeAll(answer, language, mapper);
      // A state is judged on the whole continuum. A narrowed query may lack the deciding prescription.
      const options = { now: Date.now(), isComplete: answer.isComplete && !request.isNarrowed };
      const medications = groupMedicines([...summaries.keys()], options).filter((row) =>
        row.prescriptions.some((summary) => isAsked(summary, request)),
      );
      const served = medications.flatMap((row) => row.prescriptions);
      return rendering(answer, mapper, summaries, served, { medications });
    },
  };
}

type Summaries = Map<PrescriptionSummary, KeptPrescription>;

function summarizeAll(
  { resources }: Answer<KeptPrescription>,
  language: Language,
  mapper: Mapper,
): Summaries {
  return new Map(
    resources.map((kept) => [
      mapper.summarize({ ...kept, resource: resourceOf(kept) }, language),
      kept,
    ]),
  );
}

function isAsked({ validity }: PrescriptionSummary, request: SummaryRequest): boolean {
  return request.validity?.includes(validity) ?? true;
}

function rendering(
  answer: Answer,
  mapper: Mapper,
  all: Summaries,
  served: readonly PrescriptionSummary[],
  content: Pick<PrescriptionsBody, 'prescriptions'> | Pick<MedicationsBody, 'medications'>,
): Rendering {
  const isServed = new Set(served);
  const shown = [...all].flatMap(([summary, kept]) => (isServed.has(summary) ? [kept] : []));
  const hidesUnknown = [...all.keys()].some(
    (each) => each.validity === 'unknown' && !isServed.has(each),
  );
  const value: PrescriptionsBody | MedicationsBody = {
    complete: answer.isComplete,
    fetchedAt: new Date(answer.fetchedAt).toISOString(),
    issues: [...issuesOf(answer, shown), ...(hidesUnknown ? [UNKNOWN_LEFT_OUT] : [])],
    assumed: [...mapper.assumedFields],
    ...content,
  };
  const body = Buffer.from(stringifyJson(value));
  return { body, etag: weakEtag(body), shown };
}
