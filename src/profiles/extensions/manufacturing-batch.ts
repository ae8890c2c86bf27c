import type { Extension, Quantity } from 'fhir/r4.js';
import { copyOf } from '../../fhir/elements.js';
import { type Fhir, isObject, type Resource } from '../../fhir/json.js';
import { BATCH_EXTENSION } from '../../mapping/resources/unknowns.js';
import { batchOf } from '../../mapping/summary/batch.js';
import type { Batch } from '../../mapping/summary/summary-types.js';
import { type BuildOptions, checked, compact, refuse, validated } from '../building.js';
import { readerOf } from '../reading.js';
import {
  type AmountInput,
  type BatchInput,
  type ConceptInput,
  type ContainerInput,
  ManufacturingBatchInput,
} from './batch-input.js';
import { withExtension } from './extension.js';

/** A copy of the Medication with this manufacturing data in place of any that it had. */
export function withManufacturingBatch(
  medication: Resource,
  batch: BatchInput,
  options: BuildOptions = {},
): Resource {
  const given = checked(ManufacturingBatchInput, { medication, batch }).batch;
  const { batch: present = {} } = medication;
  if (!isObject(present)) refuse([{ path: 'medication.batch', message: 'must be an object' }]);
  // Otherwise the new lot would inherit the other lot's expiry date.
  if (given.lotNumber && present.lotNumber && given.lotNumber !== present.lotNumber) {
    refuse([{ path: 'batch.lotNumber', message: 'differs from the lot that the Medication has' }]);
  }
  const written = {
    ...withExtension(present, batchExtension(given), 'medication.batch'),
    ...compact({ lotNumber: given.lotNumber, expirationDate: given.expirationDate }),
  };
  return validated({ ...copyOf(medication), batch: written }, BATCH_EXTENSION, options);
}

/** A Medication's batch as the prescription summary shows it, or null when it has none. */
export function readManufacturingBatch(medication: Resource): Batch | null {
  return batchOf(medication, readerOf(medication));
}

function batchExtension(batch: BatchInput): Fhir<Extension> {
  const { manufacturer, containers = [] } = batch;
  return group(BATCH_EXTENSION, 'batch', [
    part('manufacturingDate', 'valueDateTime', batch.manufacturingDate),
    concept('manufacturingDateClassification', batch.manufacturingDateClassification),
    part(
      'assignedManufacturer',
      'valueReference',
      manufacturer ? { display: manufacturer } : undefined,
    ),
    concept('expirationDateClassification', batch.expirationDateClassification),
    concept('batchUtilization', batch.utilization),
    part('batchQuantity', 'valueQuantity', batch.quantity && amount(batch.quantity)),
    part('additionalInformation', 'valueString', batch.additionalInformation),
    ...containers.map(containerPart),
  ]);
}

function containerPart(container: ContainerInput, index: number): Fhir<Extension> {
  const { quantity } = container;
  const ratio = quantity && {
    numerator: amount(quantity.numerator),
    denominator: amount(quantity.denominator),
  };
  return group('container', `batch.containers[${index}]`, [
    part('lotNumber', 'valueString', container.lotNumber),
    concept('type', container.type),
    part('quantity', 'valueRatio', ratio),
    part('closureSystemDescription', 'valueString', container.closureSystemDescription),
    concept('closureType', container.closureType),
  ]);
}

type Part = Fhir<Extension> | undefined;

function group(url: string, path: string, parts: Part[]): Fhir<Extension> {
  const extension = parts.filter((each) => each !== undefined);
  if (extension.length === 0) refuse([{ path, message: 'holds no manufacturing data' }]);
  return compact({ url, extension });
}

function part<Name extends `value${string}` & keyof Extension>(
  url: string,
  name: Name,
  value: Fhir<Extension>[Name],
): Part {
  return value === undefined ? undefined : { url, [name]: value };
}

function concept(url: string, input: ConceptInput | undefined): Part {
  if (!input) return undefined;
  const { system, code, display } = input;
  const value = code ? { coding: [{ system, code, display }] } : { text: display };
  return { url, valueCodeableConcept: value };
}

function amount({ value, comparator, unit, system, code }: AmountInput): Fhir<Quantity> {
  return { value, comparator: comparator as Quantity['comparator'], unit, system, code };
}
