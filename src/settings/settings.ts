import { isObject } from '../fhir/json.js';
import {
  Addresses,
  Flag,
  ListOf,
  Name,
  Oid,
  OneOf,
  Path,
  SafeUrl,
  Text,
  Whole,
} from '../shapes/fields.js';
import { Nested, Optional, Rule } from '../shapes/shape.js';

export const SCOPES = ['prescriptions', 'sync', 'audit', 'operations'] as const;
export type Scope = (typeof SCOPES)[number];

/** Who may open an operator's page without a key. A key with the `operations` scope always may. */
const AUDIENCES = ['anyone', 'loopback', 'nobody'] as const;
export type Audience = (typeof AUDIENCES)[number];

// Only public-key algorithms: with HS256, anyone who can read the key set could sign.
const ALGORITHMS = 'RS256 RS384 RS512 PS256 PS384 PS512 ES256 ES384 ES512 EdDSA'.split(' ');

const HexKey = (): PropertyDecorator => Text(/^[0-9a-fA-F]{64}$/, '64 hex digits, as text');

const NotEmpty = (): PropertyDecorator =>
  Rule((value) => Array.isArray(value) && value.length > 0, 'should not be empty', { minItems: 1 });

export class OutboundProxy {
  @Text(
    /^https?:\/\/([\w.-]+|\[[\dA-Fa-f:]+\])(:\d{1,5})?\/?$/,
    'such as http://proxy.example:3128, without a path or credentials',
  )
  url!: string;
  @Optional() @Text(/^[^:]+$/, 'text without a colon') username?: string;
  @Optional() @Text() password?: string;
  @Optional() @Path() passwordFile?: string;
}

class ServerTls {
  @Path() cert!: string;
  @Path() key!: string;
  @Optional() @Text() passphrase?: string;
  @Optional() @Path() passphraseFile?: string;
}

class Server {
  @Text() host: string = '127.0.0.1';
  @Whole(0, 65_535) port: number = 3000;
  @Optional() @Text(/^https?:\/\/[^\s?#@]+$/, 'an http or https URL') publicUrl?: string;
  @Optional() @Nested(() => ServerTls) tls?: ServerTls;
  @Addresses() trustedProxies: string[] = [];
  @Whole(0, 600) unreadySeconds: number = 5;
  @Whole(1, 600) drainSeconds: number = 25;
}

export class KantaTls {
  @Optional() @Path() cert?: string;
  @Optional() @Path() key?: string;
  @Optional() @Path() pfx?: string;
  @Optional() @Path() ca?: string;
  @Optional() @Text() passphrase?: string;
  @Optional() @Path() passphraseFile?: string;
}

export class Party {
  @Oid() id!: string;
  @Text() name!: string;
}

class Subscriber extends Party {
  @Optional() @Oid() unitId?: string;
  @Optional() @Text() unitName?: string;
}

class Circuit {
  @Whole(1, 1000) failures: number = 5;
  @Whole(1, 3600) openSeconds: number = 10;
}

class MedicationList {
  @Flag() enabled: boolean = false;
  @Optional() @SafeUrl() baseUrl?: string;
}

class Kanta {
  @SafeUrl() baseUrl!: string;
  @Optional() @Nested(() => KantaTls) tls?: KantaTls;
  @Optional() @Nested(() => OutboundProxy) proxy?: OutboundProxy;
  @Nested(() => Party) system!: Party;
  @Nested(() => Subscriber) subscriber!: Subscriber;
  @Whole(50, 300_000) timeoutMs: number = 10_000;
  @Whole(0, 5) retries: number = 2;
  @Whole(1, 3600) maxRetryAfterSeconds: number = 300;
  @Whole(1, 1000) maxConcurrent: number = 32;
  @Whole(0, 100_000) maxQueued: number = 512;
  @Whole(1, 256) maxAnswerMegabytes: number = 64;
  @Nested(() => Circuit) circuit: Circuit = new Circuit();
  @Nested(() => MedicationList) medicationList: MedicationList = new MedicationList();
}

export class Client {
  @Name() id!: string;
  @Optional() @HexKey() apiKeySha256?: string;
  @Optional() @HexKey() previousApiKeySha256?: string;
  @ListOf(SCOPES) scopes!: Scope[];
  @NotEmpty() @Nested(() => Party, { each: true }) organizations!: Party[];
  @Optional() @Whole(1, 10_000_000) requestsPerSecond?: number;
}

export class Jwt {
  @Text() issuer!: string;
  @Text() audience!: string;
  @SafeUrl() jwksUrl!: string;
  @Optional() @Path() ca?: string;
  @Optional() @Nested(() => OutboundProxy) proxy?: OutboundProxy;
  @ListOf(ALGORITHMS) algorithms: string[] = ['RS256', 'RS384', 'ES256', 'ES384'];
  @Optional() @SafeUrl() tokenUrl?: string;
  @Optional() @Text() clientClaim?: string;
  @Optional() @Text() scopeClaim?: string;
  @Optional()
  @Rule(
    (value) =>
      isObject(value) &&
      Object.values(value).every((claim) => typeof claim === 'string' && claim !== ''),
    "must give a claim's name for each field, such as { userId: sub }",
    { type: 'object', additionalProperties: { type: 'string' } },
  )
  contextClaims?: Record<string, string>;
  @Whole(0, 600) jwksCooldownSeconds: number = 5;
  @Whole(0, 604_800) jwksKeepSeconds: number = 14_400;
}

class Storage {
  @Text(/^(sqlite:.|postgres(ql)?:\/\/)/, 'sqlite:PATH or a postgres:// URL')
  url: string = 'sqlite:data/adapter.db';
  @Optional() @Path() urlFile?: string;
  @HexKey() key!: string;
  @Optional() @Path() keyFile?: string;
  @Optional() @HexKey() previousKey?: string;
  @Optional() @Path() previousKeyFile?: string;
}

class Cache {
  @Whole(0, 3600) ttlSeconds: number = 60;
  @Whole(1, 65_536) maxMegabytes: number = 256;
  @Whole(0, 604_800) maxStaleSeconds: number = 900;
}

class Limits {
  @Whole(1, 10_000_000) requestsPerSecond: number = 1000;
  @Whole(1, 65_536) bodyKilobytes: number = 1024;
  @Whole(1, 256) listMegabytes: number = 16;
  @Whole(1, 256) workbookMegabytes: number = 64;
  @Whole(1, 1_000_000) listPatients: number = 200_000;
  @Whole(1, 3600) workSeconds: number = 120;
}

class Fhir {
  @Flag() allowIdentityCodesInUrls: boolean = true;
}

class Audit {
  @Whole(1, 200) retentionYears: number = 12;
}

class Sync {
  @Whole(1, 1000) batchSize: number = 20;
  @Whole(1, 10_000) callsPerSecond: number = 5;
  @Whole(0, 32) workers: number = 2;
  @Whole(1, 3600) leaseSeconds: number = 10;
  @Whole(1, 86_400) outageSeconds: number = 900;
  @Whole(0, 168) snapshotHours: number = 24;
  @Whole(1, 365) changeDays: number = 30;
}

export class Webhook {
  @Name() name!: string;
  @SafeUrl() url!: string;
  @Text(/^whsec_[A-Za-z0-9+/]{32,}={0,2}$/, 'whsec_ and at least 24 bytes in Base64')
  secret!: string;
  @Optional() @Path() secretFile?: string;
  @Optional() @Path() ca?: string;
  @Optional() @Nested(() => OutboundProxy) proxy?: OutboundProxy;
  @Optional() @ListOf() clients?: string[];
}

class Mappings {
  @Optional() @Path() dir?: string;
}

class Profiles {
  @Optional() @Path() signingKeyFile?: string;
  @Optional() @Text() signingKeyId?: string;
}

class Operations {
  @OneOf(AUDIENCES) statusOpenTo: Audience = 'loopback';
  @OneOf(AUDIENCES) metricsOpenTo: Audience = 'anyone';
  @Flag() viewer: boolean = false;
  @OneOf(['info', 'warn', 'error', 'silent']) logLevel: string = 'info';
}

/** Every setting, with its rule and default. docs/settings.md says what each is for. */
export class Settings {
  @Nested(() => Server) server: Server = new Server();
  @Nested(() => Kanta) kanta!: Kanta;
  @NotEmpty() @Nested(() => Client, { each: true }) clients!: Client[];
  @Optional() @Nested(() => Jwt) jwt?: Jwt;
  @Nested(() => Storage) storage!: Storage;
  @Nested(() => Cache) cache: Cache = new Cache();
  @Nested(() => Limits) limits: Limits = new Limits();
  @Nested(() => Fhir) fhir: Fhir = new Fhir();
  @Nested(() => Audit) audit: Audit = new Audit();
  @Nested(() => Sync) sync: Sync = new Sync();
  @Nested(() => Webhook, { each: true }) webhooks: Webhook[] = [];
  @Nested(() => Mappings) mappings: Mappings = new Mappings();
  @Nested(() => Profiles) profiles: Profiles = new Profiles();
  @Nested(() => Operations) operations: Operations = new Operations();
}
