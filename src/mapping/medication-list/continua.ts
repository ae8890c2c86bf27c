import { at, listOf, textOf } from '../../fhir/elements.js';
import type { Issue } from '../../fhir/outcome.js';
import { incomplete } from '../resources/findings.js';
import { type Draft, nameIn } from './document.js';

/** The entries that go by a name, in any spelling. */
export type Index = (url: string) => Draft[];

/** Past so many entries with one name, a List is taken to lack the rest. That bounds the work. */
const MAX_NAMESAKES = 10;

export function indexOf(drafts: readonly Draft[]): Index {
  const byName = new Map<string, Draft[]>();
  for (const draft of drafts) for (const name of new Set(draft.names)) addTo(byName, name, draft);
  return (url) => byName.get(nameIn(url)) ?? [];
}

/** For each of a List's items, a Provenance's targets or a dispensation's prescriptions, the entries that it names. */
function namedBy({ kind, resource }: Draft, find: Index): Draft[][] {
  const references = {
    list: listOf(resource.entry).map((entry) => at(entry, 'item')),
    provenance: listOf(resource.target),
    dispensation: listOf(resource.authorizingPrescription),
    prescription: [],
    stop: [],
  }[kind];
  return references.map((each) =>
    find(textOf(at(each, 'reference')) ?? textOf(at(each, 'identifier', 'value')) ?? ''),
  );
}

type Owner = { patient: string } | 'stranger' | 'untold';

/** An entry, a medicine's id, or the entries of one name. */
type Knot = Draft | string | Draft[];

/**
 * Whose each entry is: a patient, or why it is withheld. All that a medicine's id or any reference
 * ties together is one patient's, so one stranger among them withholds them all.
 */
export function ownersOf(drafts: readonly Draft[], find: Index): Map<Draft, Owner> {
  const ties = new Map<Knot, Knot[]>();
  const tie = (one: Draft, other: Knot): void => {
    addTo(ties, one, other);
    addTo(ties, other, one);
  };
  for (const draft of drafts) {
    if (draft.continuum !== undefined) tie(draft, draft.continuum);
    for (const namesakes of namedBy(draft, find)) {
      if (!ties.has(namesakes)) for (const named of namesakes) tie(named, namesakes);
      tie(draft, namesakes);
    }
  }

  const owners = new Map<Draft, Owner>();
  for (const first of drafts) {
    if (owners.has(first)) continue;
    const reached = new Set<Knot>([first]);
    for (const each of reached) for (const other of ties.get(each) ?? []) reached.add(other);
    const tied = [...reached].filter(
      (each): each is Draft => typeof each !== 'string' && !Array.isArray(each),
    );
    const owner = ownerOf(tied);
    for (const draft of tied) owners.set(draft, owner);
  }
  return owners;
}

function ownerOf(tied: readonly Draft[]): Owner {
  if (tied.some(({ subject }) => subject?.kind === 'stranger')) return 'stranger';
  // A subject that cannot be identified may be anyone.
  const isVague = tied.some(
    ({ subject, resource }) => subject?.kind === 'untold' && resource.subject !== undefined,
  );
  const [patient, another] = new Set(
    tied.flatMap(({ subject }) => (subject?.kind === 'told' ? subject.patient : [])),
  );
  return patient && !another && !isVague ? { patient } : 'untold';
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
      const documents = named
        .slice(0, MAX_NAMESAKES)
        .filter(({ kind }) => kind !== 'list' && kind !== 'provenance');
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
      .flatMap((named) => named.slice(0, MAX_NAMESAKES))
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
