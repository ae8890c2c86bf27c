import { Inject, Injectable } from '@nestjs/common';
import { bareOid } from '../fhir/elements.js';
import { type Resource, stringifyJson } from '../fhir/json.js';
import type { Issue } from '../fhir/outcome.js';
import type { Prescription } from '../mapping/answer.js';
import { type Mapper, MAPPER } from '../mapping/mapper.js';
import { RequestLayout } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import type { KeptPrescription } from './answer.js';
import type { KantaOperation, MappedResources, Version } from './operation.js';
import { documentsOf, patientsOf, type Query } from './query.js';

export const PRESCRIPTION_SEARCH = 'prescription-search';

/** Kanta's names for the parameters whose meaning we know. */
export const FILTERS = {
  messageType: 'statusReason',
  prescriberId: 'assignedAuthorId',
  prescribingUnitId: 'representedOrganizationId',
} as const;

const NOT_ASKED_FOR: Issue = {
  severity: 'warning',
  code: 'incomplete',
  message: 'Kanta sent a prescription that was not asked for. It is withheld.',
};

/** Kanta's `$get-prescriptions-metadata`. */
@Injectable()
export class PrescriptionSearch implements KantaOperation<KeptPrescription> {
  readonly name = PRESCRIPTION_SEARCH;
  readonly baseUrl: string;

  constructor(
    settings: Settings,
    readonly layout: RequestLayout,
    @Inject(MAPPER) private readonly mapper: Mapper,
  ) {
    this.baseUrl = settings.kanta.baseUrl;
  }

  map(pages: Resource[], query: Query): MappedResources<KeptPrescription> {
    const patients = patientsOf(query, this.layout);
    const { prescriptions, ...mapped } = this.mapper.mapAnswer(pages, { patients, kind: 'search' });
    // With no patient to check against, the document ids are the only guard against a stranger's data.
    const ids = new Set(documentsOf(query, this.layout)?.map(({ value }) => bareOid(value)));
    const asked = prescriptions.filter(
      ({ id, setId }) => patients.length > 0 || ids.has(id) || ids.has(setId ?? id),
    );
    const resources = asked.map((prescription) => keep(prescription, this.mapper));
    return asked.length === prescriptions.length
      ? { ...mapped, resources }
      : { ...mapped, resources, issues: [...mapped.issues, NOT_ASKED_FOR], isComplete: false };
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

export function keep(prescription: Prescription, mapper: Mapper): KeptPrescription {
  const { id, setId, patient, digest, issues, resource } = prescription;
  const json = Buffer.from(stringifyJson(resource));
  return { id, setId, patient, digest, issues, json, facts: mapper.factsOf(prescription) };
}
