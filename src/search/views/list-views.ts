import type { MedicationListBody } from '../../dto/summary.dto.js';
import { searchsetBytes } from '../../fhir/bundle.js';
import { stringifyJson } from '../../fhir/json.js';
import type { Language } from '../../mapping/language.js';
import type { Mapper } from '../../mapping/mapper.js';
import {
  type Answer,
  bytesOf,
  issuesOf,
  type KeptDocument,
  type Rendering,
  resourceOf,
  type View,
  weakEtag,
} from '../../prescriptions/answer.js';
import type { ListOperation } from '../../prescriptions/medication-list.js';
import type { Task } from '../../workers/task.js';
import type { Workers } from '../../workers/workers.js';

/** Every entry, in Kanta's order. */
export function listBundleView({ name }: ListOperation): View<KeptDocument> {
  return {
    action: name,
    key: 'bundle',
    render: (answer) => {
      const shown = answer.resources;
      const body = searchsetBytes({
        total: shown.length,
        matches: shown,
        issues: issuesOf(answer, shown),
      });
      return { body, etag: weakEtag(body), shown };
    },
  };
}

interface Input {
  answer: Answer<KeptDocument>;
  language: Language;
  areDiscontinued: boolean;
  now: number;
}

type Output = Pick<Rendering, 'body' | 'etag'>;

const LIST_ROWS: Task<Input, Output> = {
  kind: 'answer',
  file: 'search/views/list-views.js',
  run: listBody,
};

/** It has no key, because a medicine's state depends on today's date. */
export function listRowsView(
  { name, selection }: ListOperation,
  language: Language,
  workers: Workers,
): View<KeptDocument> {
  return {
    action: name,
    render: async (answer) => {
      const shown = answer.resources;
      const areDiscontinued = selection === 'discontinued';
      const input = { answer, language, areDiscontinued, now: Date.now() };
      return { ...(await workers.run(LIST_ROWS, input, bytesOf(shown))), shown };
    },
  };
}

export function listBody(
  { answer, language, areDiscontinued, now }: Input,
  mapper: Mapper,
): Output {
  const { resources, isComplete } = answer;
  const documents = resources.map((kept) => ({ ...kept, resource: resourceOf(kept) }));
  const value: MedicationListBody = {
    complete: isComplete,
    fetchedAt: new Date(answer.fetchedAt).toISOString(),
    issues: issuesOf(answer, resources),
    assumed: [...mapper.assumedListFields],
    medicines: mapper.summarizeList(documents, language, { now, isComplete, areDiscontinued }),
  };
  const body = Buffer.from(stringifyJson(value));
  return { body, etag: weakEtag(body) };
}
