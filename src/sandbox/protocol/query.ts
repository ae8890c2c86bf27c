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

export interface ListQuery {
  selection: 'current' | 'discontinued' | 'history';
  patient: string;
  medicineId?: string;
}

interface Rule<List extends string = keyof Query> {
  type: 'valueIdentifier' | 'valueCoding';
  /** The systems allowed, each with the list that its values go to. */
  systems: Record<string, List>;
  max?: number;
  fault?: (value: string) => string | undefined;
}

const oidFault = (value: string): string | undefined =>
  /^urn:oid:[0-2](\.(0|[1-9]\d*))+$/.test(value) ? undefined : 'it must be urn:oid: and an OID';

const PATIENT_RULE: Rule<'patients'> = {
  type: 'valueIdentifier',
  systems: { [SYSTEMS.patient]: 'patients' },
  max: 20,
  fault: identityCodeFault,
};

const RULES = new Map<Json | undefined, Rule>(
  Object.entries<Rule>({
    patientIdentifier: PATIENT_RULE,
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

const LIST_RULES = new Map<Json | undefined, Rule<'patients' | 'medicineIds'>>([
  ['patientIdentifier', { ...PATIENT_RULE, max: 1 }],
  [
    'medicineId',
    { type: 'valueIdentifier', systems: { [SYSTEMS.uri]: 'medicineIds' }, max: 1, fault: oidFault },
  ],
]);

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
  addValues(query, parameters, RULES, furtherNames);
  if (query.patients.length + query.documentIds.length + query.setIds.length === 0) {
    throw new Refusal(400, 'The search needs a patientIdentifier or an identifier.');
  }
  return query;
}

export function readListQuery(
  selection: ListQuery['selection'],
  parameters: JsonObject[],
  furtherNames: readonly Json[],
): ListQuery {
  const values: Record<'patients' | 'medicineIds', string[]> = { patients: [], medicineIds: [] };
  addValues(values, parameters, LIST_RULES, furtherNames);
  const [patient] = values.patients;
  const [medicineId] = values.medicineIds;
  if (patient === undefined) throw new Refusal(400, 'The operation needs a patientIdentifier.');
  if ((selection === 'history') !== (medicineId !== undefined)) {
    throw new Refusal(400, 'The history needs a medicineId, and no other operation takes one.');
  }
  return { selection, patient, medicineId };
}

function addValues<List extends string>(
  query: Record<List, string[]>,
  parameters: JsonObject[],
  rules: Map<Json | undefined, Rule<List>>,
  furtherNames: readonly Json[],
): void {
  for (const [index, parameter] of parameters.entries()) {
    const rule = rules.get(parameter.name);
    if (!rule && furtherNames.includes(parameter.name ?? null)) continue;
    const fault = rule ? addValue(query, parameter, rule) : 'its name is not known';
    if (fault) throw new Refusal(400, `Parameters.parameter[${index}] is wrong: ${fault}.`);
  }
}

/** Returns what is wrong with the parameter, if anything. */
function addValue<List extends string>(
  query: Record<List, string[]>,
  parameter: JsonObject,
  rule: Rule<List>,
): string | undefined {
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
