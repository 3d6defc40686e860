import fc from 'fast-check';
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectSameBits, expressionOf, recipes } from '../../ndarray/test/fuse/expressions.js';

const pool = createPool({ workers: 2 });
beforeAll(() => pool.forRange(2, () => 0, { chunkSize: 1 }));
afterAll(() => pool.close());

test('the pool gives the eager bits on random functions', async () => {
  const property = fc.asyncProperty(recipes(true), async (recipe) => {
    const { f, args, expected } = expressionOf(recipe);
    expectSameBits(await pool.evaluate(nd.fuse(f), args), expected);
  });
  await fc.assert(property, { seed: 2, numRuns: 150 });
});

const a = nd.rng(1).normal([1200, 1200]);
const scaled = (x: nd.NDArray) => {
  const y = nd.tanh(x.subtract(x.T.mean()));
  return y.divide(y.std({ axis: 0 })).add(x.T);
};

test('a job of several long passes writes over its operand, and its progress rises to 1', async () => {
  const out = a.copy();
  const fractions: number[] = [];
  const onProgress = ({ fraction }: { fraction: number }) => fractions.push(fraction);
  expect(await pool.evaluate(nd.fuse(scaled), [out], { out, onProgress })).toBe(out);
  expectSameBits(out, scaled(a));
  expect(fractions.length).toBeGreaterThan(2);
  expect(fractions).toEqual(fractions.toSorted((x, y) => x - y));
  expect(fractions.at(-1)).toBe(1);
});

test('a job stops when it is aborted', async () => {
  // It would take minutes.
  const pairs = nd.fuse((x) => nd.tanh(x.slice(':, None').subtract(x)).sum({ axis: 1 }));
  const stop = new AbortController();
  const options = { signal: stop.signal, onProgress: () => stop.abort(new Error('stop')) };
  await expect(pool.evaluate(pairs, [a.reshape(-1).slice(':500000')], options)).rejects.toThrow('stop');
});

test('a captured variable that changes during a job is not mixed in', async () => {
  let scale = 2;
  const direct = pool.evaluate(
    nd.fuse((x) => x.multiply(scale)),
    [a],
  );
  const retraced = pool.evaluate(
    nd.fuse((x) => x.subtract(x.mean()).multiply(scale)),
    [a],
  );
  scale = 3;
  await expect(retraced).rejects.toThrow('pass whatever changes as an argument');
  expectSameBits(await direct, a.multiply(2));
});

test('bad calls reject', async () => {
  const f = nd.fuse((x) => x.add(x.item()));
  await expect(pool.evaluate(scaled as never, [a] as never)).rejects.toThrow(
    'a function that nd.fuse returned',
  );
  await expect(pool.evaluate(f, a as never)).rejects.toThrow('pass a list');
  await expect(pool.evaluate(f, [a], { typo: 1 } as never)).rejects.toThrow('out, signal, onProgress');
  await expect(pool.evaluate(f, [a])).rejects.toThrow('item cannot be traced');
});
