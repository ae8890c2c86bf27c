import { errorCode, Failure } from '../failures/failure.js';

/** The PostgreSQL driver gives these faults no code, so they are known by their fixed texts. */
const UNCODED: readonly [text: RegExp, code: string][] = [
  [/^The server does not support SSL/, 'NO_TLS'],
  [/^There was an error establishing an SSL/, 'NOT_POSTGRES'],
  [/^(timeout exp|timeout exceeded|Connection terminated due to connection timeout)/, 'ETIMEDOUT'],
  [/^(Connection terminated|Client has encountered a connection error|Client was)/, 'ECONNRESET'],
  [/^SASL: .*password must be/, 'NO_PASSWORD'],
  [/^SECURITY WARNING: Using sslmode=verify-ca/, 'NO_AUTHORITY'],
  [/^URI malformed/, 'ERR_INVALID_URL'],
];

/** The drivers give SQLite's extended result codes, whose low byte is one of these. */
const SQLITE_NAMES: Record<number, string> = {
  5: 'BUSY',
  8: 'READONLY',
  10: 'IOERR',
  11: 'CORRUPT',
  13: 'FULL',
  14: 'CANTOPEN',
  26: 'NOTADB',
};

const CAUSES: readonly [code: RegExp, cause: string][] = [
  [/^ERR_(INVALID_URL|SOCKET_BAD_PORT)$/, 'The URL is malformed. Percent-encode its password.'],
  [/^SEVERAL_HOSTS$/, 'The URL names several hosts. Give one that always leads to the primary.'],
  [/^TLS_FILE_(\w+)$/, 'The file that the URL gives as $1 is missing or cannot be read.'],
  [/^(ENOTFOUND|EAI_AGAIN)$/, "The server's name was not found."],
  [/^ECONNREFUSED$/, 'Nothing listens at that host and port.'],
  [/^E(HOST|NET)UNREACH$/, 'There is no route to the server.'],
  [/^ETIMEDOUT$/, 'No connection was had in time. The server is silent, or too busy.'],
  [/^(ECONNRESET|EPIPE|08\w{3})$/, 'The connection was lost, or the server stopped answering.'],
  [/^NOT_POSTGRES$/, 'What answers at that port is not PostgreSQL.'],
  [/^NO_TLS$/, 'The server offers no TLS, which every sslmode but disable requires, even prefer.'],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, "The server's certificate is for another host name."],
  [/^CERT_(HAS_EXPIRED|NOT_YET_VALID)$/, "The server's certificate is not valid today."],
  [
    /^(NO_AUTHORITY|\w*SELF_SIGNED\w*|UNABLE_TO_\w+|CERT_\w+)$/,
    "The server's certificate is not from a trusted authority. Give its own as sslrootcert.",
  ],
  [
    /^ERR_OSSL_\w+$/,
    'The files given as sslcert and sslkey are not a PEM certificate and its key.',
  ],
  [/^(ERR_SSL_\w+|EPROTO)$/, 'The TLS handshake failed. The server may not accept sslcert.'],
  [/^NO_PASSWORD$/, 'The server asks for a password. Give it in the URL or as PGPASSWORD.'],
  [/^28P01$/, 'The user name or the password is wrong.'],
  [
    /^28000$/,
    'The server refuses the user: no such role, or it needs TLS or a client certificate.',
  ],
  [/^3D000$/, 'The server has no database of that name.'],
  [/^(42501|3F000)$/, 'The role lacks a privilege. Make it the owner of the database and schema.'],
  [/^25006$/, 'The server is read-only, as a standby is.'],
  [/^53300$/, 'The server has too many connections.'],
  [/^57014$/, 'A statement took too long, or was cancelled.'],
  [/^57P\w\w$/, 'The server is starting, stopping, or has ended the session.'],
  [/^22\w{3}$/, 'A value does not fit its column.'],
  [/^(53100|ENOSPC|SQLITE_FULL)$/, 'The disk is full.'],
  [
    /^(EACCES|EPERM|EROFS|SQLITE_(READONLY|CANTOPEN)\w*)$/,
    'The file or its folder cannot be opened for writing by this user.',
  ],
  [/^(ENOENT|ENOTDIR|EEXIST|EISDIR)$/, 'The path leads to no file or folder that can be used.'],
  [/^SQLITE_NOTADB$/, 'The file is not a SQLite database.'],
  [/^SQLITE_CORRUPT\w*$/, 'The file is damaged. Restore a backup.'],
  [/^SQLITE_IOERR\w*$/, 'The disk failed to read or write.'],
  [/^SQLITE_BUSY\w*$/, 'Another process has locked the file.'],
  [/^SQLITE_FILE_MOVED$/, 'The file was moved or deleted while it was open.'],
  [
    /^SQLITE_NO_DRIVER$/,
    'This Node has no SQLite driver, and the optional package @photostructure/sqlite is missing or has no binary for this platform. Use the latest Node 22 or 24, or install again without --omit=optional.',
  ],
];

/** A database fault by its code and our own words. A driver's message may quote a row or a password. */
export class StorageFailure extends Failure {
  readonly code: string;

  constructor(cause: unknown) {
    const code = codeOf(cause);
    const known = CAUSES.find(([pattern]) => pattern.test(code));
    const words = known ? ` ${code.replace(...known)}` : '';
    super('unavailable', `The database cannot be used (${code}).${words}`, {
      retryAfterSeconds: 5,
    });
    this.code = code;
  }
}

function codeOf(cause: unknown): string {
  const { code, message } = (cause ?? {}) as { code?: unknown; message?: unknown };
  if (typeof code !== 'string') {
    return UNCODED.find(([text]) => text.test(String(message)))?.[1] ?? 'DRIVER_FAULT';
  }
  const name = SQLITE_NAMES[Number(/^SQLITE_(\d+)$/.exec(code)?.[1]) & 0xff];
  return name ? `SQLITE_${name}` : errorCode(cause);
}
