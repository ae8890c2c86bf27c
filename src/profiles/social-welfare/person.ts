import type { Identifier, Patient } from 'fhir/r4.js';
import {
  IDENTITY_CODE_SYSTEM,
  identityCodeFault,
  tidyIdentityCode,
} from '../../finland/identity-code.js';
import { Nested, Optional, Rule } from '../../shapes/shape.js';
import { refuse, requireOneOf } from '../building.js';
import { IdentifierInput, isText, Text } from '../fields.js';

export class NameInput {
  @Text() family!: string;

  /** In their official order. */
  @Rule(
    (value) => Array.isArray(value) && value.length > 0 && value.every(isText),
    'must be a list of one or more names',
  )
  given!: string[];
}

/** Someone known by an identity code or else by another identifier. */
class IdentifiedInput {
  @Optional() @Text() identityCode?: string;
  @Optional() @Nested(() => IdentifierInput) identifier?: IdentifierInput;
}

export class PersonInput extends IdentifiedInput {
  @Nested(() => NameInput) name!: NameInput;
}

export class ClientInput extends IdentifiedInput {
  @Optional() @Nested(() => NameInput) name?: NameInput;
}

/** The `identifier` and `name` of a Patient, a Practitioner or a RelatedPerson. */
export function personElements(
  person: PersonInput | ClientInput,
  path: string,
): Pick<Patient, 'identifier' | 'name'> {
  const { name } = person;
  return {
    identifier: [identifierOf(person, path)],
    name: name && [{ family: name.family, given: name.given }],
  };
}

function identifierOf(person: IdentifiedInput, path: string): Identifier {
  requireOneOf(person, ['identityCode', 'identifier'], path);
  const { identityCode = '', identifier } = person;
  if (identifier && identifier.system !== IDENTITY_CODE_SYSTEM) {
    return { system: identifier.system, value: identifier.value };
  }
  const value = tidyIdentityCode(identifier?.value ?? identityCode);
  const fault = identityCodeFault(value);
  const field = identifier ? 'identifier.value' : 'identityCode';
  if (fault) refuse([{ path: `${path}.${field}`, message: `is not valid: ${fault}` }]);
  return { system: IDENTITY_CODE_SYSTEM, value };
}
