import type { Resource } from '../../fhir/json.js';
import type { Layout } from '../rules/layout.js';
import type { Reader } from '../summary/reader.js';
import type { Identity } from '../summary/summary.js';
import { summarizeStop } from './other-documents.js';
import { summarizeListed } from './prescription.js';
import { discontinuationOf, doubtOf, withStop } from './stops.js';
import type { ListPrescription } from './summary-types.js';

/**
 * A list's prescription apart from its row, for a program that judges it as the search's. Stops that
 * it cannot simply carry are unmapped modifiers, which make its state unknown.
 */
export function summarizeAlone(
  prescription: Identity & { resource: Resource },
  stops: readonly Resource[],
  layout: Layout,
  readerOf: (resource: Resource) => Reader,
): ListPrescription {
  const summary = summarizeListed(prescription, readerOf(prescription.resource));
  const [only, another] = stops;
  if (only && !another) {
    const stop = summarizeStop(prescription, readerOf(only));
    const stopped = withStop(summary, discontinuationOf([stop], layout));
    if (stopped.discontinuation && !doubtOf(stop, layout, Date.now())) return stopped;
  }
  const modifiers = stops.map((value) => ({ path: 'List.entry.item', isModifier: true, value }));
  return { ...summary, unmapped: [...summary.unmapped, ...modifiers] };
}
