import { Injectable } from '@nestjs/common';
import { bareOid } from '../fhir/elements.js';
import type { Pages } from '../kanta/pages.js';
import { RequestLayout } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import { Workers } from '../workers/workers.js';
import type { KeptPrescription } from './answer.js';
import { MAP_SEARCH } from './map-pages.js';
import type { KantaOperation, MappedResources, Version } from './operation.js';
import { documentsOf, patientsOf, type Query } from './query.js';

export const PRESCRIPTION_SEARCH = 'prescription-search';

/** Kanta's names for the parameters whose meaning we know. */
export const FILTERS = {
  messageType: 'statusReason',
  prescriberId: 'assignedAuthorId',
  prescribingUnitId: 'representedOrganizationId',
} as const;

/** Kanta's `$get-prescriptions-metadata`. */
@Injectable()
export class PrescriptionSearch implements KantaOperation<KeptPrescription> {
  readonly name = PRESCRIPTION_SEARCH;
  readonly baseUrl: string;

  constructor(
    settings: Settings,
    readonly layout: RequestLayout,
    private readonly workers: Workers,
  ) {
    this.baseUrl = settings.kanta.baseUrl;
  }

  map(pages: Pages, query: Query): Promise<MappedResources<KeptPrescription>> {
    const patients = patientsOf(query, this.layout);
    const documents = documentsOf(query, this.layout)?.map(({ value }) => bareOid(value)) ?? [];
    return this.workers.run(MAP_SEARCH, { pages: pages.take(), patients, documents }, pages.bytes);
  }

  referenceTo({ id }: KeptPrescription): string {
    return `MedicationRequest/${id}`;
  }

  versionOf({ id, setId, digest, facts }: KeptPrescription): Version {
    const matches = {
      [FILTERS.messageType]: facts.messageType,
      [FILTERS.prescriberId]: facts.prescriberId,
      [FILTERS.prescribingUnitId]: facts.prescribingUnitId,
    };
    // Another prescription of the medicine may carry its stop, so the lack of one tells nothing.
    const { status, dispensed, hasDiscontinuation, authoredOn } = facts;
    const standing = { status, dispensed, isStopped: hasDiscontinuation || undefined };
    const isInUse = status === 'active' && !hasDiscontinuation;
    return { id, set: setId ?? id, digest, authoredOn, matches, standing, isInUse };
  }
}
