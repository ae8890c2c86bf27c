import { errorCode } from '../failures/failure.js';

const CAUSES: readonly [code: RegExp, cause: string][] = [
  [/^PROXY_HTTP_407$/, 'the proxy wants a user name and a password, or other ones'],
  [/^PROXY_HTTP_4\d\d$/, 'the proxy refuses this destination, or our credentials'],
  [/^PROXY_HTTP_\d+$/, 'the proxy could not reach the server'],
  [/^PROXY_ETIMEDOUT$/, 'the proxy opened no tunnel in time'],
  [/^PROXY_/, 'the connection to the proxy failed'],
  [/^(ENOTFOUND|EAI_AGAIN)$/, "the server's name was not found"],
  [/^ECONNREFUSED$/, 'nothing listens at that host and port'],
  [/^E(HOST|NET)UNREACH$/, 'there is no route to the server'],
  [/^(ETIMEDOUT|ERR_CANCELED)$/, 'no answer came in time'],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, "the server's certificate is for another host name"],
  [/^CERT_(HAS_EXPIRED|NOT_YET_VALID)$/, "the server's certificate is not valid today"],
  [
    /SELF_SIGNED|^UNABLE_TO_(VERIFY|GET)/,
    "the server's certificate is not from a trusted authority; give its own as ca",
  ],
  [
    /^(EPROTO|ERR_SSL_WRONG_VERSION_NUMBER)$/,
    'the TLS handshake failed; the port may not speak TLS',
  ],
  [/^ERR_SSL_.*ALERT/, 'the server refused the handshake, perhaps for our certificate'],
];

/** A network fault's code, and its meaning in our own words where that helps. */
export function causeOf(error: unknown): string {
  const code = errorCode(error);
  const [, cause] = CAUSES.find(([pattern]) => pattern.test(code)) ?? [];
  return cause ? `${code}: ${cause}` : code;
}
