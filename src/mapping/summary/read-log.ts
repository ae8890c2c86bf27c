import type { Json, JsonObject } from '../../fhir/json.js';

type Holder = JsonObject | Json[];

/** Which parts of a resource have gone into its summary. `unmapped` is all the rest. */
export class ReadLog {
  private readonly entries: { holder: Holder; key?: string }[] = [];

  /** The summary holds this value. In a list, the key is the item's index. */
  consume(holder: Holder, key: string): void {
    this.entries.push({ holder, key });
  }

  /** The summary has a place for this element, so its unread parts are listed one by one. */
  enter(holder: Holder): void {
    this.entries.push({ holder });
  }

  /** Keeps what `read` consumed only if its result is used, which by default is any but null. */
  attempt<T>(read: () => T, isUsed = (result: T): boolean => result !== null): T {
    const { length } = this.entries;
    const result = read();
    if (!isUsed(result)) this.entries.length = length;
    return result;
  }

  /** For a hint that is taken from an element which the summary cannot hold whole. */
  peek<T>(read: () => T): T {
    return this.attempt(read, () => false);
  }

  /** The consumed keys of each element that was entered or read from. */
  keysByHolder(): Map<Holder, Set<string | undefined>> {
    const keys = new Map<Holder, Set<string | undefined>>();
    for (const { holder, key } of this.entries) {
      keys.set(holder, (keys.get(holder) ?? new Set<string | undefined>()).add(key));
    }
    return keys;
  }
}
