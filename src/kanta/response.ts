import { isUtf8 } from 'node:buffer';
import { Failure, type KantaCodes } from '../failures/failure.js';
import { objectsOf, textOf } from '../fhir/elements.js';
import { isResource, parseJson, type Resource } from '../fhir/json.js';
import { holdsIdentityCode } from '../finland/identity-code.js';
import type { Task } from '../workers/task.js';

const TRANSIENT_STATUSES = [429, 500, 502, 503, 504];

/** The Bundle in Kanta's answer. Anything else is a failure, and never an empty list. */
export function bundleOf(
  { status, body }: { status: number; body: Buffer },
  retryAfterSeconds?: number,
): Resource {
  const resource = resourceIn(body);
  if (status === 200 && resource?.resourceType === 'Bundle') return resource;

  const kantaCodes = codesOf(resource);
  const codes = kantaCodes.map(({ code }) => code).join(', ');
  const said = codes ? `HTTP ${status}, ${codes}` : `HTTP ${status}`;
  if (status === 400 || status === 422) {
    throw new Failure('kanta-rejected', `Kanta rejected the query (${said}).`, { kantaCodes });
  }
  if (status === 401 || status === 403) {
    const message = `Kanta refused our credentials or this user's access (${said}).`;
    throw new Failure('kanta-refused', message, { kantaCodes });
  }
  if (status >= 500 || status === 429) {
    throw new Failure('kanta-failed', `Kanta failed (${said}).`, {
      kantaCodes,
      retryAfterSeconds,
      isThrottled: status === 429 || retryAfterSeconds !== undefined,
      isTransient: TRANSIENT_STATUSES.includes(status) && retryAfterSeconds === undefined,
    });
  }
  throw new Failure('kanta-bad-answer', `Kanta sent no readable Bundle (${said}).`, { kantaCodes });
}

/** The Bundle with nothing but its next link. */
export function nextLinkOf(bundle: Resource): Resource {
  const next = objectsOf(bundle.link).find(({ relation }) => relation === 'next');
  return { resourceType: 'Bundle', link: next && { relation: 'next', url: textOf(next.url) } };
}

/** A large page's entries would take as long to come from a thread as to parse. */
export function linksOf(body: Buffer): Resource {
  return nextLinkOf(bundleOf({ status: 200, body }));
}

export const LINKS_OF: Task<Buffer, Resource> = {
  kind: 'links',
  file: 'kanta/response.js',
  run: linksOf,
};

/** Where the next page is, if there is one. Our credentials go to Kanta's origin and no other. */
export function nextPageUrl(
  bundle: Resource,
  pageUrl: string,
  baseUrl: string,
): string | undefined {
  const link = objectsOf(bundle.link).find(({ relation }) => relation === 'next');
  if (!link) return undefined;
  const { url } = link;
  // FHIR reads a relative path from the service's base, and a bare query from the page itself.
  const from = typeof url === 'string' && url.startsWith('?') ? pageUrl : `${baseUrl}/`;
  const next = typeof url === 'string' && url ? URL.parse(url, from) : null;
  if (next?.origin !== new URL(baseUrl).origin || next.username || next.password) {
    throw new Failure('kanta-bad-answer', "Kanta's next page is not on Kanta's own origin.");
  }
  return next.href;
}

function resourceIn(body: Buffer): Resource | undefined {
  try {
    // Decoding other bytes as UTF-8 would garble a dosage text without a word.
    const json = isUtf8(body) ? parseJson(body.toString()) : undefined;
    return isResource(json) ? json : undefined;
  } catch {
    return undefined;
  }
}

/** Only the codes are passed on. An OperationOutcome's texts may quote the patient's data. */
function codesOf(outcome: Resource | undefined): KantaCodes {
  const safe = (text: unknown): string | undefined =>
    typeof text === 'string' && /^[\w:/.-]{1,100}$/.test(text) && !holdsIdentityCode(text)
      ? text
      : undefined;
  return objectsOf(outcome?.issue)
    .flatMap(({ details }) => objectsOf(details))
    .flatMap(({ coding }) => objectsOf(coding))
    .map(({ system, code }) => ({ system: safe(system), code: safe(code) }))
    .filter(({ code }) => code !== undefined)
    .slice(0, 10);
}
