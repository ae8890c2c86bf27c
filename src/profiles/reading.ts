import type { Resource } from '../fhir/json.js';
import { type Layout, loadLayout } from '../mapping/rules/layout.js';
import { Reader } from '../mapping/summary/reader.js';

let layout: Layout | undefined;

/** Reads a resource as the prescription summary does. Codes keep the names that they came with. */
export function readerOf(resource: Resource): Reader {
  return new Reader(resource, (layout ??= loadLayout()), new Map(), 'fi');
}
