import { randomUUID } from 'node:crypto';
import type { Page } from './bundle.js';
import { Refusal } from './replies.js';

export const PAGES_PATH = '/baseR4/pages/';
/** A next link that always fails. */
export const FAILING_PAGE = `${PAGES_PATH}failing`;
const MAX_WAITING = 1000;

/** Cuts answers into pages, and holds the rest of the latest ones for those who asked. */
export class Pages {
  private readonly waiting = new Map<string, { rest: Page; asker: string }>();

  constructor(private readonly size = Infinity) {}

  first(answer: Page, asker: string): Page {
    if (answer.documents.length <= this.size) return answer;
    const next = PAGES_PATH + randomUUID();
    const rest = { ...answer, documents: answer.documents.slice(this.size), outcome: undefined };
    this.waiting.set(next, { rest, asker });
    const [oldest = ''] = this.waiting.keys();
    if (this.waiting.size > MAX_WAITING) this.waiting.delete(oldest);
    return { ...answer, documents: answer.documents.slice(0, this.size), next };
  }

  follow(path: string, asker: string): Page {
    if (path === FAILING_PAGE) throw new Refusal(500, 'The next page failed, as was asked for.');
    const waiting = this.waiting.get(path);
    if (!waiting) throw new Refusal(404, 'There is no such page.');
    if (waiting.asker !== asker) throw new Refusal(401, "The page is of someone else's search.");
    return this.first(waiting.rest, asker);
  }
}
