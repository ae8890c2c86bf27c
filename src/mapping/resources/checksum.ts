/**
 * 64 bits that tell whether data has changed. Checksums can be added, which is blind to order and so
 * needs no sorted text: writing one for SHA-256 cost twice as much as parsing and writing the JSON.
 * They are no defence against whoever writes the data.
 *
 * `absorb` and `add` work in place, since one answer takes thousands of each.
 */
export class Checksum {
  constructor(
    public low = 0x243f6a88,
    public high = 0x13198a2e,
  ) {}

  copy(): Checksum {
    return new Checksum(this.low, this.high);
  }

  /** Each step can be undone, so no two checksums, nor two texts that differ in one place, give one result. */
  absorb(text: string): this {
    let { low, high } = this;
    for (let index = 0; index < text.length; index += 1) {
      const code = text.charCodeAt(index);
      low = Math.imul(((low << 5) | (low >>> 27)) ^ code, 0x9e3779b1);
      high = Math.imul(((high << 13) | (high >>> 19)) ^ code, 0x85ebca77);
    }
    this.low = scramble(low ^ scramble(high));
    this.high = scramble(high ^ this.low);
    return this;
  }

  add(other: Checksum | undefined): this {
    if (!other) return this;
    this.low = (this.low + other.low) | 0;
    this.high = (this.high + other.high) | 0;
    return this;
  }

  toString(): string {
    return `${(this.high >>> 0).toString(36)}.${(this.low >>> 0).toString(36)}`;
  }
}

/** Spreads each bit over all 32, with MurmurHash3's constants. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
