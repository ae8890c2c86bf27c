import { createPrivateKey, type KeyObject } from 'node:crypto';
import { InputError, SetupError } from '../failures/command.js';
import { readText } from '../files/text.js';
import type { Settings } from '../settings/settings.js';
import { signingAlgorithm } from './social-welfare/signature.js';

export function loadSigningKey({ profiles }: Settings): KeyObject | undefined {
  if (profiles.signingKeyFile === undefined) return undefined;
  try {
    const key = createPrivateKey(readText(profiles.signingKeyFile));
    signingAlgorithm(key);
    return key;
  } catch (error) {
    const isOurs = error instanceof InputError || error instanceof SetupError;
    const cause = isOurs ? error.message : 'It must be an unencrypted private key in PEM.';
    throw new SetupError(`profiles.signingKeyFile cannot be used. ${cause}`);
  }
}
