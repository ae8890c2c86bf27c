import { Inject, Injectable } from '@nestjs/common';
import type { Action } from '../audit/entry.js';
import type { Selection } from '../dto/summary.dto.js';
import { Failure } from '../failures/failure.js';
import { stringifyJson } from '../fhir/json.js';
import type { ListDocument } from '../mapping/answer.js';
import { type Mapper, MAPPER } from '../mapping/mapper.js';
import { LIST_LAYOUTS, type ListLayouts } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import type { KeptResource } from './answer.js';
import type { KantaOperation, Version } from './operation.js';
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
      map: (pages, query) => {
        const asked = { patients: patientsOf(query, layout), kind: 'medication-list' } as const;
        const { medicationList: documents = [], ...mapped } = this.mapper.mapAnswer(pages, asked);
        const stopped = new Set(
          documents.flatMap(({ kind, continuum }) => (kind === 'stop' ? continuum : [])),
        );
        const resources = documents.map(({ resource, ...document }): KeptDocument => ({
          ...document,
          resourceType: resource.resourceType,
          json: Buffer.from(stringifyJson(resource)),
          version: this.versionOf(
            { ...document, resource },
            stopped.has(document.continuum),
            medicineParameter,
          ),
        }));
        return { ...mapped, resources };
      },
      referenceTo: ({ resourceType, id }) => `${resourceType}/${id}`,
      versionOf: ({ version }) => version,
    };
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
      matches: medicineParameter ? { [medicineParameter]: continuum.split(' ')[0] } : {},
      // A stop is a document of its own, which outdates by being new.
      standing: { status, dispensed, isStopped: hasStop ? undefined : false },
    };
  }
}
