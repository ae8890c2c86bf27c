import { badField } from '../../failures/failure.js';
import { bareOid } from '../../fhir/elements.js';
import { requiredCodes } from '../../fhir/r4.js';
import { timeSpan } from '../../finland/time.js';
import type { Token } from '../../mapping/resources/facts.js';
import type { KeptPrescription } from '../../prescriptions/answer.js';
import { type Criterion } from '../../prescriptions/query.js';
import type { RequestLayout } from '../../settings/request-layout.js';
import { parseDateTest } from './date.js';
import { matchesSystem, matchesToken, parseToken } from './token.js';

/** Undefined when the prescription lacks what the test looks at. */
export type Filter = (prescription: KeptPrescription) => boolean | undefined;

export interface SearchParameter {
  name: string;
  aliases?: string[];
  type: 'token' | 'date';
  documentation: string;
  /** What Kanta is asked for one value, if it can filter by it. */
  criteria?: (value: string, field: string, layout: RequestLayout) => Criterion[];
  /** The test that is applied here for one value. */
  filter?: (value: string, field: string) => Filter;
  sortKey?: (prescription: KeptPrescription) => string | number | undefined;
}

/** Drives parsing, filtering, sorting, the CapabilityStatement, OpenAPI and the docs. */
export const SEARCH_PARAMETERS: readonly SearchParameter[] = [
  {
    name: 'patient.identifier',
    aliases: [
      'patient:identifier',
      'patient:Patient.identifier',
      'subject.identifier',
      'subject:identifier',
      'subject:Patient.identifier',
    ],
    type: 'token',
    documentation: 'An identity code, or several with commas between them.',
    criteria: (text, field, layout) => {
      const { system, code } = parseToken(text, field);
      // The century sign `+` arrives as a space when it was left unencoded.
      const value = code.replace(/^(\d{6}) (?=\d{3}.$)/, '$1+');
      return [{ parameter: layout.parameterFor('patient').name, field, system, value }];
    },
  },
  {
    name: 'identifier',
    type: 'token',
    documentation: 'A document id or a set id. Without a system, either.',
    criteria: (text, field, layout) => {
      const { system, code } = parseToken(text, field);
      const { name, systems = [undefined] } = layout.parameterFor('document');
      const asked = systems.filter((known) => code !== '' && (system ?? known) === known);
      return asked.map((known) => ({ parameter: name, field, system: known, value: code }));
    },
    filter: tokenFilter(({ facts }) => facts.identifiers),
  },
  {
    name: '_id',
    type: 'token',
    documentation: "The document's bare OID.",
    criteria: (value, field, layout) => [
      { parameter: layout.parameterFor('document').name, field, value },
    ],
    filter: (value) => (prescription) => prescription.id === bareOid(value.trim()),
    sortKey: ({ id }) => id,
  },
  {
    name: 'status',
    type: 'token',
    documentation: 'Mostly active, cancelled or stopped. Stopped means expired, not discontinued.',
    filter: codeFilter('status'),
    sortKey: ({ facts }) => facts.status,
  },
  {
    name: 'intent',
    type: 'token',
    documentation: "Kanta's prescriptions are orders.",
    filter: codeFilter('intent'),
  },
  {
    name: 'authoredon',
    type: 'date',
    documentation: 'When it was written, with any R4 prefix. Without a zone, in Finnish time.',
    filter: (text, field) => {
      const holds = parseDateTest(text, field);
      return ({ facts }) => {
        const authored = timeSpan(facts.authoredOn ?? '');
        return authored && holds(authored);
      };
    },
    sortKey: ({ facts }) => timeSpan(facts.authoredOn ?? '')?.start,
  },
  {
    name: 'code',
    aliases: ['medication.code', 'medication:Medication.code'],
    type: 'token',
    documentation: "The medicine's ATC or VNR code, whole.",
    filter: tokenFilter(({ facts }) => facts.medicineCodes),
    sortKey: ({ facts }) => facts.medicineCodes[0]?.code,
  },
];

export const DEFAULT_COUNT = 200;
export const MAX_COUNT = 1000;

/** These shape the answer rather than choose its prescriptions. */
export const RESULT_PARAMETERS = {
  _count: `Prescriptions on a page: ${DEFAULT_COUNT} unless given, and at most ${MAX_COUNT}.`,
  _sort: `Any of ${SEARCH_PARAMETERS.flatMap(({ name, sortKey }) => (sortKey ? [name] : [])).join(', ')}, with a minus to reverse. Newest first unless given.`,
  _summary: 'One of true, text, data, count and false.',
  _elements: 'The top-level elements to serve, besides the mandatory ones.',
  _include: "Any of R4's for a MedicationRequest. What it names is already contained.",
  _total: 'One of none, estimate and accurate. The total is always given, and accurate.',
  _format: 'Only JSON is served.',
  _pretty: 'With true, the JSON is indented.',
} as const;

function codeFilter(element: 'status' | 'intent'): SearchParameter['filter'] {
  const system = `http://hl7.org/fhir/CodeSystem/medicationrequest-${element}`;
  return (text, field) => {
    const token = parseToken(text, field);
    const codes = [...(requiredCodes(`MedicationRequest.${element}`) ?? [])];
    const matching = codes.filter((code) => matchesToken(token, { system, code }));
    // A mistyped code would match nothing, and look like "no prescriptions".
    if (matching.length === 0) throw badField(field, `must be one of ${codes.join(', ')}`);
    return ({ facts: { [element]: code = 'unknown' } }) =>
      matching.includes(code) || (code !== 'unknown' && codes.includes(code) ? false : undefined);
  };
}

function tokenFilter(
  tokensOf: (prescription: KeptPrescription) => Token[],
): SearchParameter['filter'] {
  return (text, field) => {
    const asked = parseToken(text, field);
    return (prescription) => {
      // Without a code in the system asked for, a prescription may still be of that medicine.
      const tokens = tokensOf(prescription).filter((token) => matchesSystem(asked, token));
      return tokens.length === 0 ? undefined : tokens.some((token) => matchesToken(asked, token));
    };
  };
}
