import { Inject, Injectable } from '@nestjs/common';
import type { Action } from '../audit/entry.js';
import type { Selection } from '../dto/summary.dto.js';
import { Failure } from '../failures/failure.js';
import { bareOid } from '../fhir/elements.js';
import type { Issue } from '../fhir/outcome.js';
import { medicineIdIn } from '../mapping/medication-list/document.js';
import { LIST_LAYOUTS, type ListLayouts } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import { Workers } from '../workers/workers.js';
import type { KeptDocument } from './answer.js';
import { MAP_LIST } from './map-pages.js';
import type { KantaOperation } from './operation.js';
import { patientsOf } from './query.js';

export interface ListOperation extends KantaOperation<KeptDocument> {
  /** Also its action in the audit log. */
  name: Action;
  /** The parameter that the history needs. */
  medicineParameter: string | undefined;
  selection: Selection;
}

const NAMES = {
  current: 'medication-list',
  discontinued: 'discontinued-medications',
  history: 'medication-history',
} as const;

/** The three operations of Kanta's medication list. */
@Injectable()
export class MedicationList {
  constructor(
    private readonly settings: Settings,
    @Inject(LIST_LAYOUTS) private readonly layouts: ListLayouts,
    private readonly workers: Workers,
  ) {}

  operation(selection: Selection): ListOperation {
    const { medicationList, baseUrl } = this.settings.kanta;
    if (!medicationList.enabled) {
      const message =
        'The medication list is off, because its request is assumed. Check mappings/medication-list.yaml ' +
        "against Kela's guide, and set kanta.medicationList.enabled to true.";
      throw new Failure('not-configured', message);
    }
    const layout = this.layouts[selection];
    const medicineParameter = selection === 'history' ? layout.parameters.at(-1)?.name : undefined;
    return {
      name: NAMES[selection],
      baseUrl: medicationList.baseUrl ?? baseUrl,
      layout,
      medicineParameter,
      selection,
      holdsAllInUse: selection === 'current',
      map: async (pages, query) => {
        const patients = patientsOf(query, layout);
        const mapped = await this.workers.run(
          MAP_LIST,
          { pages: pages.take(), patients, medicineParameter },
          pages.bytes,
        );
        const asked = query[medicineParameter ?? '']?.[0]?.value;
        const issues = [
          ...mapped.issues,
          ...(asked ? historyIssues(bareOid(asked), mapped.resources) : []),
        ];
        return { ...mapped, issues, isComplete: !issues.some(({ code }) => code === 'incomplete') };
      },
      referenceTo: ({ resourceType, id }) => `${resourceType}/${id}`,
      versionOf: ({ version }) => version,
    };
  }
}

/** The parameter's name is assumed, so Kanta may have ignored it. */
function historyIssues(medicineId: string, documents: readonly KeptDocument[]): Issue[] {
  const others = documents.filter(({ continuum }) => medicineIdIn(continuum) !== medicineId);
  if (others.length === 0) return [];
  const code = others.length === documents.length ? 'incomplete' : 'informational';
  const message =
    "Kanta's history holds medicines that were not asked for, so it may not be a history.";
  return [{ severity: 'warning', code, message }];
}
