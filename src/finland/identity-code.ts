import { badField } from '../failures/failure.js';
import { daysInMonth } from './time.js';

export const IDENTITY_CODE_SYSTEM = 'urn:oid:1.2.246.21';

const CHECK_CHARACTERS = '0123456789ABCDEFHJKLMNPRSTUVWXY';
const CENTURY_SIGNS = [
  ['+', 1800],
  ['-YXWVU', 1900],
  ['ABCDEF', 2000],
] as const;

/** Trims and upper-cases. The century sign tells people apart, so it is never changed. */
export function tidyIdentityCode(text: string): string {
  return text.trim().replace(/[a-z]/g, (letter) => letter.toUpperCase());
}

/** What is wrong with a tidied code, in words that do not repeat it. Undefined for a valid one. */
export function identityCodeFault(code: string): string | undefined {
  if (code.length !== 11) return 'an identity code has 11 characters';
  if (!/^\d{6}.\d{3}.$/s.test(code)) {
    return 'an identity code is DDMMYY, a century sign, three digits and a check character';
  }
  const century = CENTURY_SIGNS.find(([signs]) => signs.includes(code.charAt(6)))?.[1];
  if (century === undefined) return 'the century sign must be one of + - Y X W V U A B C D E F';
  const day = Number(code.slice(0, 2));
  const month = Number(code.slice(2, 4));
  if (day < 1 || day > daysInMonth(century + Number(code.slice(4, 6)), month)) {
    return 'the date of birth does not exist';
  }
  if (Number(code.slice(7, 10)) < 2) return 'the individual number must be 002 or more';
  if (code.charAt(10) !== checkCharacter(code)) return 'the check character is wrong';
  return undefined;
}

/** The check character for a code's first ten characters. */
export function checkCharacter(code: string): string {
  return CHECK_CHARACTERS.charAt(Number(code.slice(0, 6) + code.slice(7, 10)) % 31);
}

const LOOKS_LIKE_CODE = /\d{6}(?:[-+ A-FU-Y]|%2B|%2D)\d{3}[0-9A-Y]/gi;

/** Matches by shape alone, because a mistyped code still points to a person. */
export function holdsIdentityCode(text: string): boolean {
  return text.search(LOOKS_LIKE_CODE) !== -1;
}

/** For text from outside that must be quoted in an error or a log. */
export function maskIdentityCodes(text: string): string {
  return text.replace(LOOKS_LIKE_CODE, '[identity code]');
}

/** The code in its one spelling. A fault is told without repeating the code. */
export function checkedIdentityCode(text: string, field: string): string {
  const code = tidyIdentityCode(text);
  const fault = identityCodeFault(code);
  if (fault) throw badField(field, `is not a valid identity code: ${fault}`);
  return code;
}
