import { at, containedTarget, textOf } from '../fhir/elements.js';
import { isObject, type Json, type JsonObject } from '../fhir/json.js';
import type { Reader } from './reader.js';
import type { Batch, BatchContainer } from './summary-types.js';
import { BATCH_EXTENSION } from './unknowns.js';

/** Medication.batch, with HL7's manufacturing batch extension. */
export function batchOf(batch: Json | undefined, read: Reader): Batch | null {
  if (!isObject(batch)) return null;
  const details = read.groups(batch, [BATCH_EXTENSION]);
  const nameOf = (reference: Json | undefined): string | null =>
    textOf(containedTarget(read.request, reference, 'Organization')?.name) ??
    textOf(at(reference, 'display'));
  return {
    lotNumber: textOf(batch.lotNumber),
    expirationDate: textOf(batch.expirationDate),
    expirationDateClassification: read.coded(details, ['expirationDateClassification']),
    manufacturingDate: read.text(details, ['manufacturingDate']),
    manufacturingDateClassification: read.coded(details, ['manufacturingDateClassification']),
    manufacturer: read.value(details, ['assignedManufacturer'], nameOf),
    utilization: read.coded(details, ['batchUtilization']),
    quantity: read.value(details, ['batchQuantity'], read.amount),
    additionalInformation: read.text(details, ['additionalInformation']),
    containers: read.groups(details, ['container']).map((each) => containerOf(each, read)),
  };
}

function containerOf(container: JsonObject, read: Reader): BatchContainer {
  return {
    lotNumber: read.text(container, ['lotNumber']),
    type: read.coded(container, ['type']),
    quantity: read.value(container, ['quantity'], (ratio) =>
      isObject(ratio)
        ? { numerator: read.amount(ratio.numerator), denominator: read.amount(ratio.denominator) }
        : null,
    ),
    closureSystemDescription: read.text(container, ['closureSystemDescription']),
    closureType: read.coded(container, ['closureType']),
  };
}
