import { checkCharacter, identityCodeFault } from '../../finland/identity-code.js';

const PRESCRIPTIONS = '1.2.246.10.99999999.93';
const CENTURY_SIGNS = '+-YXWVUABCDEF';
// Multiplying by an odd number is reversible modulo a power of two. It hides the code from a
// reader of logs and URLs; it is not encryption.
const BITS = 32;
const SCRAMBLE = 2654435761n;
const UNSCRAMBLE = 244002641n;

/** A number that is this patient's alone, and from which the identity code can be worked out. */
export function patientNumber(identityCode: string): number {
  const digits = Number(identityCode.slice(0, 6) + identityCode.slice(7, 10));
  const plain = digits * CENTURY_SIGNS.length + CENTURY_SIGNS.indexOf(identityCode.charAt(6));
  return Number(BigInt.asUintN(BITS, BigInt(plain) * SCRAMBLE));
}

/** The set id of a patient's prescription. Holding the patient, it needs no index to be found. */
export function setIdOf(identityCode: string, index: number): string {
  return `${PRESCRIPTIONS}.${patientNumber(identityCode)}.${index + 1}`;
}

export function documentIdOf(setId: string, version: number): string {
  return version === 1 ? setId : `${setId}.${version}`;
}

/** Whose prescription a document id or set id would be. Undefined for an id that is not ours. */
export function patientOfId(oid: string): string | undefined {
  if (!oid.startsWith(`${PRESCRIPTIONS}.`)) return undefined;
  const number = /^\d{1,10}(?=\.)/.exec(oid.slice(PRESCRIPTIONS.length + 1))?.[0];
  if (number === undefined) return undefined;
  const plain = Number(BigInt.asUintN(BITS, BigInt(number) * UNSCRAMBLE));
  const digits = String(Math.floor(plain / CENTURY_SIGNS.length)).padStart(9, '0');
  const sign = CENTURY_SIGNS.charAt(plain % CENTURY_SIGNS.length);
  const start = digits.slice(0, 6) + sign + digits.slice(6);
  const code = start + checkCharacter(start);
  return identityCodeFault(code) === undefined ? code : undefined;
}
