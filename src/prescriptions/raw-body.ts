import { Failure } from '../failures/failure.js';
import { type Json, parseJson } from '../fhir/json.js';
import { readPage } from '../mapping/resources/entries.js';
import { codesIn, pointsToStranger } from '../mapping/resources/patient.js';
import { resourceOf } from './answer.js';
import type { RawAnswer } from './sources/fetcher.js';

/**
 * Kanta's own bytes, or for several pages a JSON list of them. Nothing can be withheld from those,
 * so they are refused whole if they name anyone whom the mapped answer would not.
 */
export function rawBody(answer: RawAnswer, patients: readonly string[]): Buffer {
  const { bodies, resources, hasStranger, kantaRequestIds } = answer;
  const named = new Set([...patients, ...codesIn(resources.map(resourceOf))]);
  const pages = bodies.map((body) => body.toString());
  if (hasStranger || pages.some((page) => namesAnother(parseJson(page), named))) {
    const message = "Kanta's answer names a person who was not asked for, so it is not given raw.";
    throw new Failure('kanta-bad-answer', message, { kantaRequestIds });
  }
  if (bodies.length === 1) return Buffer.concat(bodies);
  // A byte-order mark may stand only at the start of a file.
  return Buffer.from(`[${pages.map((page) => page.replace(/^\uFEFF/, '')).join(',\n')}]`);
}

/** A person who has no identity code is told by their date of birth. */
function namesAnother(page: Json, named: ReadonlySet<string>): boolean {
  const uncoded = readPage(page).people.filter((person) => codesIn(person).length === 0);
  return pointsToStranger([page, ...uncoded], named);
}
