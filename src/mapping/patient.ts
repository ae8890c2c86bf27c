import {
  at,
  containedTarget,
  identifierValues,
  listOf,
  objectsOf,
  textOf,
} from '../fhir/elements.js';
import { type Json, type Resource, stringifyJson } from '../fhir/json.js';
import { tidyIdentityCode } from '../finland/identity-code.js';
import type { Namesakes } from './entries.js';
import type { Layout } from './layout.js';

export type Subject =
  | { kind: 'told'; patient: string }
  /** Nothing says whose it is, and nothing points to a person who was not asked for. */
  | { kind: 'untold' }
  | { kind: 'stranger' };

/** So many different patients under one name are not one person, and need not all be read. */
const MAX_CANDIDATES = 20;

// Narrower than the pattern that masks logs, which also matches pieces of UUIDs.
const CODE_IN_TEXT = /(?<![\da-z])[0-3]\d[01]\d{3}[-+A-FU-Y]\d{3}[\dA-Y](?![\da-z])/gi;

/**
 * Whose prescription this is. `asked` is empty when no patient was named, and nobody is then a
 * stranger. `candidates` are the resources that an ambiguous subject might have meant.
 */
export function subjectOf(
  request: Resource,
  candidates: readonly Namesakes[],
  asked: ReadonlySet<string>,
  layout: Layout,
): Subject {
  const codesOf = (identifiers: Json | undefined): string[] =>
    identifierValues(identifiers, layout.identifierSystems.patient).map(tidyIdentityCode);
  const patients = listOf(request.contained).filter(isPatient);
  const person = containedTarget(request, request.subject, 'Patient');
  const named = [...codesOf(at(request.subject, 'identifier')), ...codesOf(person?.identifier)];
  const mentioned = new Set([
    ...named,
    ...patients.flatMap((patient) => codesOf(at(patient, 'identifier'))),
    ...codesIn(request.subject ?? null),
  ]);

  if (mentioned.size > 1 && person) {
    // A person whose code has changed is still one person, known by the code that was asked for.
    const former = codesOf(objectsOf(person.identifier).filter(({ use }) => use === 'old'));
    const current = [...mentioned].filter((code) => !former.includes(code));
    const known = [...mentioned].filter((code) => asked.has(code));
    const isOnePerson = current.length === 1 && codesOf(person.identifier).includes(current.join());
    const [patient, another] = asked.size > 0 ? known : current;
    if (isOnePerson && patient && !another) return { kind: 'told', patient };
  }

  const isStranger = (code: string): boolean => asked.size > 0 && !asked.has(code);
  if ([...mentioned].some(isStranger)) return { kind: 'stranger' };
  if (named[0] && mentioned.size === 1) return { kind: 'told', patient: named[0] };

  // Kanta's word is missing, so any sign of another person counts.
  if (asked.size === 0) return { kind: 'untold' };
  if (candidates.some(({ size }) => size > MAX_CANDIDATES)) return { kind: 'stranger' };
  const others = candidates.flatMap((namesakes) => [...namesakes.values()]);
  const isBornOnAnotherDay = (patient: Json): boolean => {
    const date = /^\d\d(\d\d)-(\d\d)-(\d\d)$/.exec(textOf(at(patient, 'birthDate')) ?? '');
    const digits = date?.slice(1).reverse().join('');
    return !!digits && ![...asked].some((code) => code.startsWith(digits));
  };
  const hasSigns =
    codesIn([request, ...others]).some(isStranger) ||
    [...patients, ...others.filter(isPatient)].some(isBornOnAnotherDay);
  return { kind: hasSigns ? 'stranger' : 'untold' };
}

function isPatient(resource: Json): boolean {
  return at(resource, 'resourceType') === 'Patient';
}

function codesIn(element: Json): string[] {
  return (stringifyJson(element).match(CODE_IN_TEXT) ?? []).map(tidyIdentityCode);
}
