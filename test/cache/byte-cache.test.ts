import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { ByteCache } from '../../src/cache/byte-cache.js';

test('the least recently used entry goes first', () => {
  const cache = new ByteCache(30, 60);
  for (const key of 'abc') cache.set(key, {}, 10);
  cache.get('a');
  cache.set('d', {}, 10);
  expect([...'abcd'].filter((key) => cache.peek(key))).toEqual([...'acd']);
});

test('an entry larger than the budget pushes nothing out', () => {
  const cache = new ByteCache(30, 60);
  cache.set('small', {}, 10);
  cache.set('huge', {}, 31);
  expect([cache.peek('small'), cache.peek('huge'), cache.bytes]).toEqual([{}, undefined, 10]);
});

test('after any steps, the count is that of the entries and within the budget', () => {
  const step = fc.tuple(
    fc.constantFrom('set', 'grow', 'get', 'delete'),
    fc.constantFrom(...'abcdef'),
    fc.nat(120),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60 }), (steps) => {
      const cache = new ByteCache(100, 60);
      for (const [name, key, bytes] of steps) {
        if (name === 'set') cache.set(key, { bytes }, bytes);
        else if (name !== 'grow') cache[name](key);
        else if (cache.peek(key)) {
          cache.peek(key).bytes += bytes;
          cache.grow(key, bytes);
        }
      }
      const held = [...'abcdef'].reduce((sum, key) => sum + (cache.peek(key)?.bytes ?? 0), 0);
      cache.close();
      return cache.bytes === held && held <= 100;
    }),
    { seed: 1 },
  );
});
