import type { KeyObject } from 'node:crypto';
import type {
  Organization,
  Practitioner,
  Provenance,
  ProvenanceAgent,
  Signature,
} from 'fhir/r4.js';
import { SetupError } from '../../failures/command.js';
import { type Fhir, isObject, isResource, type Resource } from '../../fhir/json.js';
import { Nested, Optional } from '../../shapes/shape.js';
import { type BuildOptions, checked, compact, validated } from '../building.js';
import { CodingInput, IdentifierInput, Instant, Text, TextLike } from '../fields.js';
import { personElements, PersonInput } from './person.js';
import { signDetached, verifyDetached } from './signature.js';

const DEFINITIONS = 'https://shark.kanta.fi/fhir/StructureDefinition';
const PROFILE = `${DEFINITIONS}/SocialWelfareServiceProvenance`;
const ROLES = 'http://shark.kanta.fi/fisha-cs-rolecategory';
const AUTHORS_SIGNATURE = {
  system: 'urn:iso-astm:E1762-95:2013',
  code: '1.2.840.10065.1.12.1.1',
  display: "Author's Signature",
};

export class CustodianInput {
  @TextLike(/^[0-2](\.(0|[1-9]\d*))+$/, 'must be an OID, without urn:oid:') id!: string;
  @Text() name!: string;
}

export class DisclosureProvenanceInput {
  @TextLike(/^[a-z]{2,3}(-[A-Za-z\d]{2,8})*$/, 'must be a language tag, such as fi')
  language!: string;

  /** Kela's codes for it were not available, so the caller gives the whole Coding. */
  @Nested(() => CodingInput) status!: CodingInput;
  /** The id of the notification's AuditEvent, with the organisation's namespace for such ids. */
  @Nested(() => IdentifierInput) notification!: IdentifierInput;
  /** When the notification became final. */
  @Instant() recorded!: string;
  @Nested(() => CustodianInput) custodian!: CustodianInput;
  /** Who stored the notification. */
  @Optional() @Nested(() => PersonInput) professional?: PersonInput;
}

export interface SigningOptions extends BuildOptions {
  /** A private key: RSA, EC or Ed25519. */
  signingKey?: KeyObject;
  /** Goes into the signature's `kid`, so that a verifier can choose the public key. */
  keyId?: string;
}

export class NoSigningKeyError extends SetupError {
  override readonly name = 'NoSigningKeyError';

  constructor() {
    super(
      'A disclosure-provenance is signed, and there is no key. Set profiles.signingKeyFile, or pass signingKey to the function.',
    );
  }
}

export async function buildDisclosureProvenance(
  input: DisclosureProvenanceInput,
  options: SigningOptions,
): Promise<Resource> {
  if (!options.signingKey) throw new NoSigningKeyError();
  const provenance = unsigned(checked(DisclosureProvenanceInput, input));
  const signature: Fhir<Signature> = {
    type: [{ ...AUTHORS_SIGNATURE }],
    when: new Date().toISOString(),
    who: { reference: '#custodian' },
    targetFormat: 'application/fhir+json',
    sigFormat: 'application/jose',
  };
  // Only `data` is left out of what is signed, so the signer and the time can't be changed either.
  const content = { ...provenance, signature: [signature] };
  const jws = await signDetached(content, options.signingKey, options.keyId);
  const data = Buffer.from(jws).toString('base64');
  return validated({ ...provenance, signature: [{ ...signature, data }] }, PROFILE, options);
}

/** True only when this key's owner signed the Provenance, and nothing in it has changed since. */
export async function verifyDisclosureProvenance(
  provenance: unknown,
  publicKey: KeyObject,
): Promise<boolean> {
  if (!isResource(provenance) || !Array.isArray(provenance.signature)) return false;
  const [signature, ...others] = provenance.signature;
  if (!isObject(signature) || others.length > 0) return false;
  const { data, ...signed } = signature;
  if (typeof data !== 'string') return false;
  const jws = Buffer.from(data, 'base64').toString();
  return verifyDetached({ ...provenance, signature: [signed] }, jws, publicKey);
}

function unsigned(input: DisclosureProvenanceInput): Fhir<Provenance> {
  const { language, status, notification, recorded, custodian, professional } = input;
  const contained: (Organization | Practitioner)[] = [
    {
      resourceType: 'Organization',
      id: 'custodian',
      identifier: [{ system: 'urn:ietf:rfc:3986', value: `urn:oid:${custodian.id}` }],
      name: custodian.name,
    },
  ];
  const agents = [agent('9', 'Luovutusilmoituksen rekisterinpitäjä', '#custodian')];
  if (professional) {
    const person = personElements(professional, 'professional');
    contained.push({ resourceType: 'Practitioner', id: 'professional', ...person });
    agents.push(agent('10', 'Luovutusilmoituksen tallentanut ammattihenkilö', '#professional'));
  }
  return compact<Fhir<Provenance>>({
    resourceType: 'Provenance',
    meta: { profile: [PROFILE] },
    language,
    contained,
    extension: [
      {
        url: `${DEFINITIONS}/Status`,
        valueCoding: { system: status.system, code: status.code, display: status.display },
      },
    ],
    target: [
      {
        identifier: { system: notification.system, value: notification.value },
        display: 'Sosiaalihuollon luovutusilmoitus',
      },
    ],
    recorded,
    agent: agents,
  });
}

function agent(code: string, display: string, reference: string): ProvenanceAgent {
  return { role: [{ coding: [{ system: ROLES, code, display }] }], who: { reference } };
}
