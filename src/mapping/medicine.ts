import { at, codingsOf, containedTarget, objectsOf, sole, textOf } from '../fhir/elements.js';
import type { JsonObject, Resource } from '../fhir/json.js';
import { batchOf } from './batch.js';
import type { Reader } from './reader.js';
import type { Medicine } from './summary-types.js';

function medicationOf(request: Resource): Resource | undefined {
  return containedTarget(request, request.medicationReference, 'Medication');
}

/** The medicine's codes and identifiers, whether it came inline or as a Medication. */
export function medicineCodingsOf(request: Resource): JsonObject[] {
  const medication = medicationOf(request);
  const identifiers = medication?.identifier ?? at(request.medicationReference, 'identifier');
  return [
    ...codingsOf(medication?.code ?? request.medicationCodeableConcept),
    ...objectsOf(identifiers).map(({ system, value }) => ({ system, code: value })),
  ];
}

export function medicineOf(read: Reader): Medicine {
  const { request } = read;
  const { extensions, codeSystems, identifierSystems } = read.layout;
  const medication = medicationOf(request);
  const holder = medication ?? request.medicationCodeableConcept;
  const codings = medicineCodingsOf(request);
  const atc = sole(codings.filter(({ system }) => system === codeSystems.atc));
  const vnrs = codings.filter(({ system }) => identifierSystems.vnr.includes(textOf(system) ?? ''));
  return {
    name:
      read.text(holder, extensions.medicineName) ??
      textOf(at(medication?.code ?? request.medicationCodeableConcept, 'text')) ??
      textOf(sole(vnrs.flatMap(({ display }) => display ?? []))) ??
      textOf(at(request.medicationReference, 'display')),
    strength: read.text(holder, extensions.strength),
    form: textOf(at(medication?.form, 'text')) ?? read.concept(medication?.form)?.display ?? null,
    atc: atc ? read.coding(atc) : null,
    vnr: textOf(sole(vnrs.map(({ code }) => code))),
    productType: read.coded(holder, extensions.productType, codeSystems.productType),
    cnsClass: read.coded(holder, extensions.cnsClass, codeSystems.cnsClass),
    narcotic: read.flag(holder, extensions.narcotic),
    batch: batchOf(medication?.batch, read),
  };
}
