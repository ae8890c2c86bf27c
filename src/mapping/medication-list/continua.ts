import { at, listOf, textOf } from '../../fhir/elements.js';
import type { Issue } from '../../fhir/outcome.js';
import { incomplete } from '../resources/findings.js';
import { type Draft, nameIn } from './document.js';

/** The entries that go by a name. */
export type Index = (url: string | null) => Draft[];

export function indexOf(drafts: readonly Draft[]): Index {
  const byName = new Map<string, Draft[]>();
  for (const draft of drafts) for (const name of new Set(draft.names)) addTo(byName, name, draft);
  return (url) => byName.get(nameIn(url ?? '')) ?? [];
}

/** For each of a List's items, a Provenance's targets or a dispensation's prescriptions, the entries that it names. */
export function namedBy({ kind, resource }: Draft, find: Index): Draft[][] {
  const references = {
    list: listOf(resource.entry).map((entry) => at(entry, 'item')),
    provenance: listOf(resource.target),
    dispensation: listOf(resource.authorizingPrescription),
    prescription: [],
    stop: [],
  }[kind];
  return references.map((each) =>
    find(textOf(at(each, 'reference')) ?? textOf(at(each, 'identifier', 'value'))),
  );
}

/**
 * Whose each entry is: a patient, or why it is withheld. All that a medicine's id or any reference
 * ties together is one patient's, so one stranger among them withholds them all.
 */
export function ownersOf(
  drafts: readonly Draft[],
  find: Index,
): Map<Draft, { patient: string } | 'stranger' | 'untold'> {
  const ties = new Map<Draft | string, (Draft | string)[]>();
  const tie = (one: Draft, other: Draft | string): void => {
    addTo(ties, one, other);
    addTo(ties, other, one);
  };
  for (const draft of drafts) {
    if (draft.continuum !== undefined) tie(draft, draft.continuum);
    for (const named of namedBy(draft, find)) for (const other of named) tie(draft, other);
  }

  const owners: ReturnType<typeof ownersOf> = new Map();
  for (const first of drafts) {
    if (owners.has(first)) continue;
    const reached = new Set<Draft | string>([first]);
    for (const each of reached) for (const other of ties.get(each) ?? []) reached.add(other);
    const tied = [...reached].filter((each) => typeof each !== 'string');
    const [patient, another] = new Set(
      tied.flatMap(({ subject }) => (subject.kind === 'told' ? subject.patient : [])),
    );
    const hasStranger = tied.some(({ subject }) => subject.kind === 'stranger');
    const owner = hasStranger ? 'stranger' : patient && !another ? { patient } : 'untold';
    for (const draft of tied) owners.set(draft, owner);
  }
  return owners;
}

/** Each entry's medicine, and where the Lists and the documents disagree. */
export function continuaOf(
  drafts: readonly Draft[],
  find: Index,
): { continua: Map<Draft, string>; issues: Issue[] } {
  const continua = new Map<Draft, string>();
  const faults = new Set<string>();
  const ofKind = (...kinds: Draft['kind'][]): Draft[] =>
    drafts.filter(({ kind }) => kinds.includes(kind));

  for (const list of ofKind('list')) {
    const continuum = list.continuum ?? list.fullUrl;
    continua.set(list, continuum);
    for (const named of namedBy(list, find)) {
      const documents = named.filter(({ kind }) => kind !== 'list' && kind !== 'provenance');
      if (documents.length === 0) faults.add('A List names a document that is missing.');
      for (const document of documents) {
        if (document.continuum !== continuum)
          faults.add('A List and its document do not name the same medicine.');
        continua.set(document, document.continuum ?? continuum);
      }
    }
  }
  for (const document of ofKind('prescription', 'stop', 'dispensation')) {
    if (continua.has(document)) continue;
    faults.add('A document is in no List.');
    continua.set(document, document.continuum ?? document.fullUrl);
  }
  for (const provenance of ofKind('provenance')) {
    const [continuum = provenance.fullUrl] = namedBy(provenance, find)
      .flat()
      .flatMap((each) => continua.get(each) ?? []);
    continua.set(provenance, continuum);
  }
  return {
    continua,
    issues: [...faults].map((fault) => incomplete(`This answer is incomplete. ${fault}`)),
  };
}

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}
