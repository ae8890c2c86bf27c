import { at, containedTarget, identifierValues, objectsOf, textOf } from '../../fhir/elements.js';
import { type Json, type Resource, stringifyJson } from '../../fhir/json.js';
import { tidyIdentityCode } from '../../finland/identity-code.js';
import type { Layout } from '../rules/layout.js';

export type Subject =
  | { kind: 'told'; patient: string }
  /** Nothing says whose it is, and nothing points to a person who was not asked for. */
  | { kind: 'untold' }
  | { kind: 'stranger' };

// Narrower than the pattern that masks logs, which also matches pieces of UUIDs.
const CODE_IN_TEXT = /(?<![\da-z])[0-3]\d[01]\d{3}[-+A-FU-Y]\d{3}[\dA-Y](?![\da-z])/gi;

/**
 * Whose prescription this is. `asked` is empty when no patient was named, and nobody is then a
 * stranger.
 */
export function subjectOf(
  request: Resource,
  asked: ReadonlySet<string>,
  hasStrangerEntry: () => boolean,
  layout: Layout,
): Subject {
  const codesOf = (identifiers: Json | undefined): string[] =>
    identifierValues(identifiers, layout.identifierSystems.patient).map(tidyIdentityCode);
  const contained = objectsOf(request.contained);
  const person = containedTarget(request, request.subject, 'Patient');
  const named = [...codesOf(at(request.subject, 'identifier')), ...codesOf(person?.identifier)];
  const mentioned = new Set([
    ...named,
    ...contained.filter(isPatient).flatMap(({ identifier }) => codesOf(identifier)),
    ...codesIn([request, ...contained].map((each) => each.subject ?? each.patient ?? null)),
  ]);

  if (mentioned.size > 1 && person) {
    // A person whose code has changed is still one person, known by the code that was asked for.
    const former = new Set(
      codesOf(objectsOf(person.identifier).filter(({ use }) => use === 'old')),
    );
    const current = [...mentioned].filter((code) => !former.has(code));
    const known = [...mentioned].filter((code) => asked.has(code));
    const isOnePerson = current.length === 1 && codesOf(person.identifier).includes(current.join());
    const [patient, another] = asked.size > 0 ? known : current;
    if (isOnePerson && patient && !another) return { kind: 'told', patient };
  }

  if (asked.size > 0 && [...mentioned].some((code) => !asked.has(code)))
    return { kind: 'stranger' };
  if (named[0] && mentioned.size === 1) return { kind: 'told', patient: named[0] };

  // Kanta has not said whose it is, so any sign of another person withholds it.
  if (asked.size === 0) return { kind: 'untold' };
  // An unresolved subject may mean any entry. If several patients were asked for, each is asked again.
  const isStranger =
    pointsToStranger([request, ...contained.filter(isPatient)], asked) ||
    (!person && asked.size === 1 && hasStrangerEntry());
  return { kind: isStranger ? 'stranger' : 'untold' };
}

/** Whether any of the resources has an identity code or a date of birth that no asked patient has. */
export function pointsToStranger(resources: Json[], asked: ReadonlySet<string>): boolean {
  const isBornOnAnotherDay = (resource: Json): boolean => {
    const date = /^\d\d(\d\d)-(\d\d)-(\d\d)$/.exec(textOf(at(resource, 'birthDate')) ?? '');
    const digits = date?.slice(1).reverse().join('');
    return !!digits && ![...asked].some((code) => code.startsWith(digits));
  };
  return codesIn(resources).some((code) => !asked.has(code)) || resources.some(isBornOnAnotherDay);
}

function isPatient(resource: Json): boolean {
  return at(resource, 'resourceType') === 'Patient';
}

export function codesIn(element: Json): string[] {
  return (stringifyJson(element).match(CODE_IN_TEXT) ?? []).map(tidyIdentityCode);
}
