import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import { createSecureContext, type SecureContext, type SecureContextOptions } from 'node:tls';
import { InputError, SetupError } from '../failures/command.js';
import { errorCode } from '../failures/failure.js';
import { readBytes } from '../files/text.js';

export type TlsFiles = Partial<Record<'cert' | 'key' | 'pfx' | 'ca' | 'passphrase', string>>;

const CONVERT_PFX =
  'openssl pkcs12 -legacy -in OLD.pfx -out both.pem && openssl pkcs12 -export -in both.pem -out NEW.pfx';

/** Reads a section's files, and refuses whatever would fail only at a handshake. `section` is its name in the settings. */
export function loadTls(
  section: string,
  files: TlsFiles,
): { options: SecureContextOptions; secureContext: SecureContext } {
  const refuse = (fault: string): never => {
    throw new SetupError(`${section}.${fault}`);
  };
  const [cert, key, pfx, ca] = (['cert', 'key', 'pfx', 'ca'] as const).map((name) => {
    try {
      return files[name] === undefined ? undefined : readBytes(files[name]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return refuse(`${name}: ${error.message}`);
    }
  });
  const { passphrase } = files;
  // OpenSSL skips a trust file that it cannot read, and every handshake would then fail obscurely.
  if (ca && !certificateIn(ca)) refuse('ca holds no PEM certificate.');
  if (cert && key) {
    const certificate = certificateIn(cert) ?? refuse('cert holds no PEM certificate.');
    const privateKey = privateKeyIn(key, passphrase) ?? refuse(keyFault(key, passphrase));
    // OpenSSL takes a key of another type than the certificate's without a word.
    if (!certificate.checkPrivateKey(privateKey)) refuse("key is not the certificate's key.");
  }
  const options = { cert, key, pfx, ca, passphrase, minVersion: 'TLSv1.2' } as const;
  try {
    return { options, secureContext: createSecureContext(options) };
  } catch (error) {
    return refuse(pfx ? pfxFault(error, passphrase) : `cert cannot be used (${errorCode(error)}).`);
  }
}

function certificateIn(pem: Buffer): X509Certificate | undefined {
  try {
    return pem.includes('CERTIFICATE-----') ? new X509Certificate(pem) : undefined;
  } catch {
    return undefined;
  }
}

function privateKeyIn(key: Buffer, passphrase = ''): KeyObject | undefined {
  try {
    return createPrivateKey({ key, passphrase });
  } catch {
    return undefined;
  }
}

function keyFault(key: Buffer, passphrase: string | undefined): string {
  if (!key.includes('ENCRYPTED')) return 'key holds no PEM private key.';
  return passphrase === undefined
    ? 'passphrase is required, because the key is encrypted.'
    : 'passphrase is wrong: it does not open the key.';
}

/** Node tells these apart only by OpenSSL's texts. */
function pfxFault(error: unknown, passphrase: string | undefined): string {
  const { message } = error as Error;
  if (message.includes('mac verify failure')) {
    return passphrase === undefined
      ? 'passphrase is required, because the PFX file is encrypted.'
      : 'passphrase is wrong: it does not open the PFX file.';
  }
  if (/unsupported/i.test(message))
    return `pfx is encrypted with a legacy cipher, such as RC2, that OpenSSL 3 has dropped. Convert it: ${CONVERT_PFX}`;
  return 'pfx is no PKCS#12 file with a certificate and its key.';
}
