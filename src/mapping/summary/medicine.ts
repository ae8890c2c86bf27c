import { at, codingsOf, containedTarget, objectsOf, sole, textOf } from '../../fhir/elements.js';
import type { JsonObject, Resource } from '../../fhir/json.js';
import { WHO_ATC } from '../resources/unknowns.js';
import { batchOf } from './batch.js';
import type { Element } from './element-reader.js';
import type { Reader } from './reader.js';
import type { Medicine } from './summary-types.js';

/** Where the medicine is coded, whether it came inline or as a Medication. */
function codesOf(request: Resource): { concept: Element; identifiers: JsonObject[] } {
  const medication = containedTarget(request, request.medicationReference, 'Medication');
  return {
    concept: medication?.code ?? request.medicationCodeableConcept,
    identifiers: objectsOf(medication?.identifier ?? at(request.medicationReference, 'identifier')),
  };
}

export function medicineCodingsOf(request: Resource): JsonObject[] {
  const { concept, identifiers } = codesOf(request);
  return [
    ...codingsOf(concept),
    ...identifiers.map(({ system, value }) => ({ system, code: value })),
  ];
}

export function medicineOf(read: Reader): Medicine {
  const { request } = read;
  const { extensions, codeSystems, identifierSystems } = read.layout;
  const medication = read.target(request, 'medicationReference', 'Medication');
  const holder = medication ?? request.medicationCodeableConcept;
  const { concept, identifiers } = codesOf(request);
  const codings = codingsOf(concept);
  const inSystem =
    (...systems: string[]) =>
    ({ system }: JsonObject): boolean =>
      systems.includes(textOf(system) ?? '');
  const isVnr = inSystem(...identifierSystems.vnr);
  const isAtc = inSystem(codeSystems.atc, WHO_ATC);
  const nationalAtc = codings.filter(inSystem(codeSystems.atc));
  const displayOf = (some: JsonObject[]): string | null =>
    textOf(sole(some.flatMap(({ display }) => display ?? [])));

  // An ATC code names a class, and any other code the medicine itself.
  const name =
    read.extension(holder, extensions.medicineName, read.text) ??
    textOf(at(concept, 'text')) ??
    displayOf(codings.filter(isVnr)) ??
    textOf(at(request.medicationReference, 'display')) ??
    displayOf(codings.filter((coding) => !isAtc(coding)));
  read.repeats(concept, 'text', name);
  for (const each of [request.medicationReference, ...codings.filter(isVnr)]) {
    read.repeats(each, 'display', name);
  }
  return {
    name,
    strength: read.extension(holder, extensions.strength, read.text),
    form:
      read.text(medication?.form, 'text') ??
      read.log.peek(() => read.concept(medication, 'form'))?.display ??
      null,
    atc: read.agreed(nationalAtc.length > 0 ? nationalAtc : codings.filter(isAtc), (coding) =>
      read.coding(coding),
    ),
    vnr: read.agreed([...codings, ...identifiers].filter(isVnr), (each) => {
      read.text(each, 'system');
      return read.text(each, codings.includes(each) ? 'code' : 'value');
    }),
    productType: read.codedExtension(holder, extensions.productType, codeSystems.productType),
    cnsClass: read.codedExtension(holder, extensions.cnsClass, codeSystems.cnsClass),
    narcotic: read.extension(holder, extensions.narcotic, read.flag),
    batch: batchOf(medication, read),
  };
}
