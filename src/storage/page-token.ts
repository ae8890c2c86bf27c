import { badField } from '../failures/failure.js';
import type { Keyring } from './keyring.js';

/**
 * A link's state, encrypted so that the link holds no identity code. It opens only for the same
 * `holder`, on any replica, and grants nothing: the search is run and checked again.
 */
export function sealPage(state: object, holder: string, keys: Keyring): string {
  return keys.seal(JSON.stringify(state), `page ${holder}`);
}

export function openPage(token: string, holder: string, keys: Keyring): unknown {
  try {
    return JSON.parse(keys.open(token, `page ${holder}`));
  } catch {
    throw badField('_page', 'is damaged, or belongs to another client or access context');
  }
}
