import { isObject, isResource, type Json, type JsonObject } from '../../fhir/json.js';
import { identityCodeFault } from '../../finland/identity-code.js';
import { MESSAGE_TYPES, SYSTEMS } from '../resources/vocabulary.js';
import { Refusal } from './replies.js';

/** The values asked for, with OIDs bare. An empty list does not narrow the search. */
export interface Query {
  patients: string[];
  prescriberIds: string[];
  organizationIds: string[];
  documentIds: string[];
  setIds: string[];
  messageTypes: string[];
}

interface Rule {
  type: 'valueIdentifier' | 'valueCoding';
  /** The systems allowed, each with the list that its values go to. */
  systems: Record<string, keyof Query>;
  max?: number;
  fault?: (value: string) => string | undefined;
}

const oidFault = (value: string): string | undefined =>
  /^urn:oid:[0-2](\.(0|[1-9]\d*))+$/.test(value) ? undefined : 'it must be urn:oid: and an OID';

const RULES = new Map<Json | undefined, Rule>(
  Object.entries<Rule>({
    patientIdentifier: {
      type: 'valueIdentifier',
      systems: { [SYSTEMS.patient]: 'patients' },
      max: 20,
      fault: identityCodeFault,
    },
    assignedAuthorId: {
      type: 'valueIdentifier',
      systems: { [SYSTEMS.prescriber]: 'prescriberIds' },
      max: 1,
    },
    representedOrganizationId: {
      type: 'valueIdentifier',
      systems: { [SYSTEMS.uri]: 'organizationIds' },
      max: 1,
      fault: oidFault,
    },
    identifier: {
      type: 'valueIdentifier',
      systems: { [SYSTEMS.documentId]: 'documentIds', [SYSTEMS.setId]: 'setIds' },
      fault: oidFault,
    },
    statusReason: {
      type: 'valueCoding',
      systems: { [SYSTEMS.messageType]: 'messageTypes' },
      fault: (code) =>
        Object.values<string>(MESSAGE_TYPES).includes(code) ? undefined : 'it must be 1, 2 or 3',
    },
  }),
);

export function parametersOf(body: Json): JsonObject[] {
  const isParameters = isResource(body) && body.resourceType === 'Parameters';
  if (isParameters && Array.isArray(body.parameter) && body.parameter.every(isObject)) {
    return body.parameter;
  }
  throw new Refusal(400, 'The body must be a Parameters resource with a list of parameters.');
}

/** `furtherNames` are parameters to accept and ignore. Any other unknown one is refused. */
export function readQuery(parameters: JsonObject[], furtherNames: readonly Json[]): Query {
  const query: Query = {
    patients: [],
    prescriberIds: [],
    organizationIds: [],
    documentIds: [],
    setIds: [],
    messageTypes: [],
  };
  for (const [index, parameter] of parameters.entries()) {
    const rule = RULES.get(parameter.name);
    if (!rule && furtherNames.includes(parameter.name ?? null)) continue;
    const fault = rule ? addValue(query, parameter, rule) : 'its name is not known';
    if (fault) throw new Refusal(400, `Parameters.parameter[${index}] is wrong: ${fault}.`);
  }
  if (query.patients.length + query.documentIds.length + query.setIds.length === 0) {
    throw new Refusal(400, 'The search needs a patientIdentifier or an identifier.');
  }
  return query;
}

/** Returns what is wrong with the parameter, if anything. */
function addValue(query: Query, parameter: JsonObject, rule: Rule): string | undefined {
  const holder = parameter[rule.type];
  if (!isObject(holder)) return `it needs a ${rule.type}`;
  const list = Object.entries(rule.systems).find(([system]) => system === holder.system)?.[1];
  if (!list) return `its system must be ${Object.keys(rule.systems).join(' or ')}`;
  const key = rule.type === 'valueCoding' ? 'code' : 'value';
  const value = holder[key];
  if (typeof value !== 'string' || value === '') return `it needs a ${key} as text`;
  if (query[list].length === rule.max) return `a search takes at most ${rule.max} of its kind`;
  query[list].push(value.replace(/^urn:oid:/, ''));
  return rule.fault?.(value);
}
