import type { MedicationListBody } from '../../dto/summary.dto.js';
import { searchsetBytes } from '../../fhir/bundle.js';
import { stringifyJson } from '../../fhir/json.js';
import type { Language } from '../../mapping/language.js';
import type { Mapper } from '../../mapping/mapper.js';
import { issuesOf, resourceOf, type View, weakEtag } from '../../prescriptions/answer.js';
import type { KeptDocument, ListOperation } from '../../prescriptions/medication-list.js';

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

/** It has no key, because a medicine's state depends on today's date. */
export function listRowsView(
  { name, selection }: ListOperation,
  language: Language,
  mapper: Mapper,
): View<KeptDocument> {
  return {
    action: name,
    render: (answer) => {
      const { resources: shown, isComplete } = answer;
      const documents = shown.map((kept) => ({ ...kept, resource: resourceOf(kept) }));
      const value: MedicationListBody = {
        complete: isComplete,
        fetchedAt: new Date(answer.fetchedAt).toISOString(),
        issues: issuesOf(answer, shown),
        assumed: [...mapper.assumedListFields],
        medicines: mapper.summarizeList(documents, language, {
          now: Date.now(),
          isComplete,
          areDiscontinued: selection === 'discontinued',
        }),
      };
      const body = Buffer.from(stringifyJson(value));
      return { body, etag: weakEtag(body), shown };
    },
  };
}
