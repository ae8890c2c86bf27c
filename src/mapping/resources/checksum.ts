/**
 * 64 bits that tell whether data has changed. Checksums can be added, which is blind to order and so
 * needs no sorted text: writing one for SHA-256 cost twice as much as parsing and writing the JSON.
 * They are no defence against whoever writes the data.
 */
export interface Checksum {
  readonly low: number;
  readonly high: number;
}

export const START: Checksum = { low: 0x243f6a88, high: 0x13198a2e };

/** Each step can be undone, so no two checksums, nor two texts that differ in one place, give one result. */
export function absorb({ low, high }: Checksum, text: string): Checksum {
  for (let index = 0; index < text.length; index += 1) {
    const code = text.charCodeAt(index);
    low = Math.imul(((low << 5) | (low >>> 27)) ^ code, 0x9e3779b1);
    high = Math.imul(((high << 13) | (high >>> 19)) ^ code, 0x85ebca77);
  }
  low = scramble(low ^ scramble(high));
  return { low, high: scramble(high ^ low) };
}

export function add(sum: Checksum | undefined, { low, high }: Checksum): Checksum {
  return { low: (low + (sum?.low ?? 0)) | 0, high: (high + (sum?.high ?? 0)) | 0 };
}

export function checksumText({ low, high }: Checksum): string {
  return `${(high >>> 0).toString(36)}.${(low >>> 0).toString(36)}`;
}

/** Spreads each bit over all 32, with MurmurHash3's constants. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
