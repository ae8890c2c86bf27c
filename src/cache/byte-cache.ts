import NodeCache from 'node-cache';

/**
 * node-cache within a byte budget. The library expires entries but neither counts bytes nor evicts,
 * so both are done here, least recently used first.
 */
export class ByteCache<T extends object> {
  private readonly entries: NodeCache;
  /** A Map keeps insertion order, so its first key is the least recently used. */
  private readonly sizes = new Map<string, number>();
  private used = 0;

  constructor(
    private readonly maxBytes: number,
    lifetimeSeconds: number,
    onDelete?: (key: string, value: T) => void,
  ) {
    this.entries = new NodeCache({ stdTTL: lifetimeSeconds, checkperiod: 10, useClones: false });
    this.entries.on('del', (key: string, value: T) => {
      onDelete?.(key, value);
      this.used -= this.sizes.get(key) ?? 0;
      this.sizes.delete(key);
    });
  }

  get bytes(): number {
    return this.used;
  }

  get keys(): Iterable<string> {
    return this.sizes.keys();
  }

  get(key: string): T | undefined {
    const value = this.peek(key);
    if (value) this.resize(key, this.sizes.get(key) ?? 0);
    return value;
  }

  /** Reads an entry without counting as a use of it. */
  peek(key: string): T | undefined {
    return this.entries.get<T>(key);
  }

  set(key: string, value: T, bytes: number): void {
    this.delete(key);
    this.entries.set(key, value);
    this.grow(key, bytes);
  }

  /** Counts bytes that an entry has gained, and makes room for them. */
  grow(key: string, bytes: number): void {
    const size = (this.sizes.get(key) ?? 0) + bytes;
    // One entry larger than the whole budget must not push out all the others first.
    if (size > this.maxBytes) this.delete(key);
    else this.resize(key, size);
    while (this.used > this.maxBytes) this.delete(this.sizes.keys().next().value as string);
  }

  delete(key: string): void {
    this.entries.del(key);
  }

  close(): void {
    this.entries.close();
  }

  private resize(key: string, size: number): void {
    this.used += size - (this.sizes.get(key) ?? 0);
    this.sizes.delete(key);
    this.sizes.set(key, size);
  }
}
