import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Keyring } from '../storage/keyring.js';

/**
 * A record is too short to compress by its own repeats, so deflate is shown these first.
 * Part of format 3: with one byte changed, no stored entry opens.
 */
const dictionary = Buffer.from(
  '[{"seq":00000,"mac":"audit-read","list":"list-write","sync-export","sync-changes","medicines",' +
    '"operation","read","search","statedOrganization":"from":"to":"user":"' +
    '{"action":"sync-fetch"{"action":"summary","client":"ehr","context":{"userId":"","userName":"' +
    '","authMethod":"1","reason":"1","unitId":"1.2.246.10.","unitName":"","organizationId":' +
    '"1.2.246.10..10.0","organizationName":"n hyvinvointialue terveysasema"},"patient":"' +
    '","prescriptions":["1.2.246.10..93.202"],"query":{"statusReason":[' +
    '{"system":"urn:oid:1.2.246.537.5.40105.2006","value":"1"},' +
    '{"system":"urn:oid:1.2.246.537.5.40105.2006","value":"2"},' +
    '{"system":"urn:oid:1.2.246.537.5.40105.2006","value":"3"}]},"kantaRequestIds":["',
);
// zlib's default working memory takes longer to set up than a record takes to compress.
const SMALL = { dictionary, windowBits: 11, memLevel: 4, chunkSize: 1024 };

export function pack(value: unknown, place: string, keys: Keyring): Buffer {
  return keys.sealBytes(deflateRawSync(JSON.stringify(value), SMALL), place);
}

export function unpack(packed: Uint8Array, place: string, keys: Keyring): unknown {
  return JSON.parse(inflateRawSync(keys.openBytes(packed, place), SMALL).toString());
}
