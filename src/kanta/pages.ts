import type { Resource } from '../fhir/json.js';
import { SMALL_BYTES, type Workers } from '../workers/workers.js';
import { bundleOf, LINKS_OF, nextLinkOf } from './response.js';
import type { HttpResponse } from './transport.js';

/** The pages of one answer, as they arrive. */
export class Pages {
  readonly bodies: Buffer[] = [];
  bytes = 0;
  private readonly parsed: Resource[] = [];

  constructor(
    private readonly workers: Workers,
    private readonly signal: AbortSignal,
  ) {}

  /**
   * A small answer is parsed already. A large one stays as bytes, for the thread that maps it.
   *
   * Parsed pages are given away, and no promise resolves to one. What has waited for Kanta is in
   * V8's old generation, and would drag them there too.
   */
  take(): readonly (Resource | Buffer)[] {
    const parsed = this.parsed.splice(0);
    return this.bytes <= SMALL_BYTES ? parsed : this.bodies;
  }

  /** Gives a Bundle with the page's next link alone. Anything but a Bundle is a failure. */
  async add({ status, body }: HttpResponse, retryAfterSeconds?: number): Promise<Resource> {
    this.bodies.push(body);
    this.bytes += body.length;
    if (body.length <= SMALL_BYTES) {
      const bundle = bundleOf({ status, body }, retryAfterSeconds);
      if (this.bytes <= SMALL_BYTES) this.parsed.push(bundle);
      return nextLinkOf(bundle);
    }
    if (status !== 200) return bundleOf({ status, body: Buffer.of() }, retryAfterSeconds);
    if (isPlainLastPage(body)) return { resourceType: 'Bundle' };
    // On a thread that maps nothing, or our own queue would use up Kanta's time.
    return this.workers.runInThread(LINKS_OF, body, { signal: this.signal });
  }
}

/** It looks like a Bundle, and no spelling of "next" is in it. It is then parsed only once, for its mapping. */
function isPlainLastPage(body: Buffer): boolean {
  const mayGoOn = ['"next"', '\\u006', '\\u007'].some((text) => body.includes(text));
  return !mayGoOn && body.includes('"Bundle"') && /\}\s*$/.test(body.subarray(-16).toString());
}
