import { at } from '../../fhir/elements.js';
import type { JsonObject } from '../../fhir/json.js';
import { BATCH_EXTENSION } from '../resources/unknowns.js';
import type { Element, Read } from './element-reader.js';
import type { Reader } from './reader.js';
import type { Batch, BatchContainer } from './summary-types.js';

/** Medication.batch, with HL7's manufacturing batch extension. */
export function batchOf(medication: Element, read: Reader): Batch | null {
  const batch = read.element(medication, 'batch');
  if (!batch) return null;
  const details = read.groups(batch, [BATCH_EXTENSION]);
  const organizationName: Read<string> = (holder, name) =>
    read.text(read.target(holder, name, 'Organization'), 'name') ??
    read.text(at(holder, name), 'display');
  return {
    lotNumber: read.text(batch, 'lotNumber'),
    expirationDate: read.text(batch, 'expirationDate'),
    expirationDateClassification: read.codedExtension(details, ['expirationDateClassification']),
    manufacturingDate: read.extension(details, ['manufacturingDate'], read.text),
    manufacturingDateClassification: read.codedExtension(details, [
      'manufacturingDateClassification',
    ]),
    manufacturer: read.extension(details, ['assignedManufacturer'], organizationName),
    utilization: read.codedExtension(details, ['batchUtilization']),
    quantity: read.extension(details, ['batchQuantity'], read.amount),
    additionalInformation: read.extension(details, ['additionalInformation'], read.text),
    containers: read.groups(details, ['container']).map((each) => containerOf(each, read)),
  };
}

function containerOf(container: JsonObject, read: Reader): BatchContainer {
  return {
    lotNumber: read.extension(container, ['lotNumber'], read.text),
    type: read.codedExtension(container, ['type']),
    quantity: read.extension(container, ['quantity'], (holder, name) => {
      const ratio = read.element(holder, name);
      return ratio
        ? {
            numerator: read.amount(ratio, 'numerator'),
            denominator: read.amount(ratio, 'denominator'),
          }
        : null;
    }),
    closureSystemDescription: read.extension(container, ['closureSystemDescription'], read.text),
    closureType: read.codedExtension(container, ['closureType']),
  };
}
