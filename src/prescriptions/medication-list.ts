import { Inject, Injectable } from '@nestjs/common';
import type { Action } from '../audit/entry.js';
import type { Selection } from '../dto/summary.dto.js';
import { Failure } from '../failures/failure.js';
import { bareOid } from '../fhir/elements.js';
import { type Resource, stringifyJson } from '../fhir/json.js';
import type { Issue } from '../fhir/outcome.js';
import type { ListDocument } from '../mapping/answer.js';
import { type Mapper, MAPPER } from '../mapping/mapper.js';
import { medicineIdIn } from '../mapping/medication-list/document.js';
import { LIST_LAYOUTS, type ListLayouts } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import type { KeptResource } from './answer.js';
import type { KantaOperation, MappedResources, Version } from './operation.js';
import { patientsOf } from './query.js';

export interface KeptDocument extends KeptResource, Omit<ListDocument, 'resource'> {
  resourceType: string;
  version: Version | undefined;
}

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
    @Inject(MAPPER) private readonly mapper: Mapper,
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
      map: (pages, query) => {
        const mapped = this.map(pages, patientsOf(query, layout), medicineParameter);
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

  private map(
    pages: Resource[],
    patients: string[],
    medicineParameter?: string,
  ): MappedResources<KeptDocument> {
    const { medicationList: documents = [], ...mapped } = this.mapper.mapAnswer(pages, {
      patients,
      kind: 'medication-list',
    });
    const stopped = new Set(
      documents.flatMap(({ kind, continuum }) => (kind === 'stop' ? continuum : [])),
    );
    const resources = documents.map((document): KeptDocument => {
      const { resource, ...kept } = document;
      const version = this.versionOf(document, stopped.has(document.continuum), medicineParameter);
      return {
        ...kept,
        resourceType: resource.resourceType,
        json: Buffer.from(stringifyJson(resource)),
        version,
      };
    });
    return { ...mapped, resources };
  }

  /** Lists and Provenances have none: Kanta may make them anew for each answer. */
  private versionOf(
    document: ListDocument,
    hasStop: boolean,
    medicineParameter?: string,
  ): Version | undefined {
    const { kind, id, setId, digest, continuum } = document;
    if (kind === 'list' || kind === 'provenance') return undefined;
    const { status, dispensed, authoredOn } = this.mapper.factsOf(document);
    return {
      id,
      set: setId ?? id,
      digest,
      authoredOn: authoredOn ?? this.mapper.effectiveTimeOf(document),
      matches: medicineParameter ? { [medicineParameter]: medicineIdIn(continuum) } : {},
      // A stop is a document of its own, which outdates by being new.
      standing: { status, dispensed, isStopped: hasStop ? undefined : false },
      isInUse: kind === 'prescription' && status === 'active' && !hasStop,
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
