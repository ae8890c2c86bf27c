import { InputError } from '../../failures/command.js';
import { identityCodeFault } from '../../finland/identity-code.js';
import { finnishClock } from '../../finland/time.js';
import { continuumEntries } from '../list/entries.js';
import { isMedicationList, loadList } from '../list/loading.js';
import type { Authorization } from '../protocol/authorization.js';
import type { Page } from '../protocol/bundle.js';
import type { ListQuery, Query } from '../protocol/query.js';
import { type Change, type Changed, EDITS } from './changes.js';
import { type Document, documentOf } from './document.js';
import { generatedPrescriptions, medicineAt } from './generate.js';
import { documentIdOf, patientOfId } from './ids.js';
import { type LoadedDocument, loadDocuments, type Source } from './loading.js';
import { newPrescription, type Prescription } from './prescription.js';
import { SCENARIOS } from './scenarios.js';

/** Everyone's prescriptions. Only what was loaded or changed is held in memory. */
export class Register {
  private readonly loaded = new Map<string, LoadedDocument[]>();
  private readonly loadedLists = new Map<string, Page>();
  /** By patient and set id. */
  private readonly changed = new Map<string, Map<string, Prescription>>();

  constructor(
    private readonly seed: number,
    private readonly prescriptionsPerPatient?: number,
  ) {}

  get loadedPatients(): string[] {
    return [...new Set([...this.loaded.keys(), ...this.loadedLists.keys()])];
  }

  search(query: Query, asker: Authorization): Document[] {
    const patients = query.patients.length > 0 ? query.patients : this.ownersOf(query);
    return [...new Set(patients)]
      .flatMap((code) => this.loaded.get(code) ?? this.prescriptionsOf(code).map(documentOf))
      .filter((document) => matches(document, query) && isVisible(document, asker));
  }

  list(query: ListQuery, asker: Authorization): Page {
    const loaded = this.loadedLists.get(query.patient);
    if (loaded) return loaded;
    // An empty answer would say that the patient has no medicines.
    if (this.loaded.has(query.patient)) {
      throw new InputError("The patient's prescriptions were loaded, but no medication list was.");
    }
    const documents = this.prescriptionsOf(query.patient)
      .filter((prescription) => isListed(prescription, query))
      .filter(({ isDenied, prescriber: { id, organization } }) =>
        isVisible({ isDenied, prescriberId: id, organizationId: organization.id }, asker),
      )
      .flatMap(continuumEntries);
    return { documents, total: documents.length };
  }

  load(sources: Source[]): void {
    // Everything is read first, so that a faulty source leaves nothing half loaded.
    const lists = sources.filter(isMedicationList).map(loadList);
    const others = sources.filter((source) => !isMedicationList(source));
    const documents = lists.length > 0 && others.length === 0 ? [] : loadDocuments(others);
    for (const [patient, answer] of lists) this.loadedLists.set(patient, answer);
    for (const document of documents) {
      const known = this.loaded.get(document.patient);
      if (known) known.push(document);
      else this.loaded.set(document.patient, [document]);
    }
  }

  change(patient: string, change: Change, setId?: string): Changed {
    const fault = identityCodeFault(patient);
    if (fault) throw new InputError(`The patient is not valid: ${fault}.`);
    if (this.loaded.has(patient)) {
      throw new InputError('Loaded prescriptions are served as they are, and cannot be changed.');
    }
    const all = this.prescriptionsOf(patient);
    if (change === 'prescribe') {
      const prescription = newPrescription(patient, all.length, medicineAt(all.length), 0);
      return this.keep({ ...prescription, authoredOn: new Date().toISOString() });
    }
    const target = setId === undefined ? all[0] : all.find((other) => other.setId === setId);
    if (!target) throw new InputError('The patient has no such prescription.');
    const edit = EDITS[change](target);
    if (change === 'discontinue') {
      // It is the medicine that is discontinued, so its whole continuum shows it.
      const continuum = all.filter((other) => other.continuum.id === target.continuum.id);
      for (const other of continuum) this.keep({ ...other, ...edit });
    }
    return this.keep({ ...target, ...edit });
  }

  private keep(prescription: Prescription): Changed {
    const { patient, setId, version } = prescription;
    const changes = this.changed.get(patient) ?? new Map<string, Prescription>();
    this.changed.set(patient, changes.set(setId, prescription));
    return { setId, id: documentIdOf(setId, version) };
  }

  private prescriptionsOf(patient: string): readonly Prescription[] {
    const original =
      SCENARIOS.get(patient) ??
      generatedPrescriptions(patient, this.seed, this.prescriptionsPerPatient);
    const changes = this.changed.get(patient);
    if (!changes) return original;
    const bySetId = original.map((prescription) => [prescription.setId, prescription] as const);
    return [...new Map([...bySetId, ...changes]).values()];
  }

  private ownersOf({ documentIds, setIds }: Query): string[] {
    const owners = [...documentIds, ...setIds].flatMap((oid) => patientOfId(oid) ?? []);
    return [...owners, ...this.loaded.keys()];
  }
}

/** Different parameters combine with AND, and the repeats of one with OR. */
function matches(document: Document, query: Query): boolean {
  const { documentIds, setIds, messageTypes, prescriberIds, organizationIds } = query;
  const isAmong = (wanted: string[], value = ''): boolean => wanted.includes(value);
  const allows = (wanted: string[], value?: string): boolean =>
    wanted.length === 0 || isAmong(wanted, value);
  return (
    (documentIds.length + setIds.length === 0 ||
      isAmong(documentIds, document.id) ||
      isAmong(setIds, document.setId)) &&
    allows(messageTypes, document.messageType) &&
    allows(prescriberIds, document.prescriberId) &&
    allows(organizationIds, document.organizationId)
  );
}

function isListed({ continuum, discontinuation }: Prescription, query: ListQuery): boolean {
  if (query.selection === 'history') return continuum.id === query.medicineId;
  const isStopped =
    !!discontinuation && discontinuation.date <= finnishClock(Date.now()).slice(0, 10);
  return isStopped === (query.selection === 'discontinued');
}

function isVisible(
  document: Partial<Document>,
  { user, serviceRequester }: Authorization,
): boolean {
  return (
    !document.isDenied ||
    user.id === document.prescriberId ||
    serviceRequester.id === document.organizationId
  );
}
