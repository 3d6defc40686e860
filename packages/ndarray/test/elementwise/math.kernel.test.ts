import * as nd from 'ndshare';
import { describe, expect, test } from 'vitest';
import { domains, draw, type Float } from './domains.js';
import { type Name, ulps } from './precise.js';
import { difference, elements, inPieces } from './samples.js';

type Call = (...operands: nd.NDArray[]) => nd.NDArray;

const callOf = (name: string) => (nd as unknown as Record<string, Call>)[name];
const numbers = (a: nd.NDArray) => elements(a) as number[];

const EDGES = [
  0,
  5e-324,
  1e-310,
  1e-45,
  1e-30,
  0.5,
  1,
  2,
  2.5,
  3,
  1e3,
  2 ** 53 - 1,
  1e30,
  3.4e38,
  Number.MAX_VALUE,
  Infinity,
]
  .flatMap((x) => [x, -x])
  .concat(Number.NaN);

function flooredRemainder(x: number, w: number): number {
  const rest = x % w;
  return rest === 0 ? (w < 0 ? -0 : 0) : rest < 0 !== w < 0 ? rest + w : rest;
}

/** JS has C's special cases, as NumPy does, but for those of `power` that are spelt out. */
const builtIn = (name: string): ((x: number, w: number) => number) =>
  ({
    exp2: (x: number) => 2 ** x,
    power: (x: number, w: number) => (x === 1 || (x === -1 && Math.abs(w) === Infinity) ? 1 : x ** w),
    logaddexp: (x: number, w: number) =>
      x === w ? x + Math.LN2 : Math.max(x, w) + Math.log1p(Math.exp(-Math.abs(x - w))),
  })[name] ?? (Math as never)[name.replace('arc', 'a')];

describe.for(['float32', 'float64'] as Float[])('%s', (dtype) => {
  const all = domains(dtype);
  const names = Object.keys(all) as Name[];
  const round = dtype === 'float32' ? Math.fround : Number;
  const edgePairs = [EDGES.flatMap((x) => EDGES.map(() => x)), EDGES.flatMap(() => EDGES)].map((values) =>
    nd.array(values, { dtype }),
  );

  test.for(names)('%s is within 2 ULP, with the bits of the JS loop', (name) => {
    const operands = draw(all[name], Math.ceil(300 / all[name].length), dtype);
    const results = numbers(callOf(name)(...operands));
    const errors = results.map((result, i) => {
      const given = operands.map((operand) => operand.data[i]);
      // Its two terms may cancel, so its error is measured by a 64th of the larger operand too.
      return ulps(name, dtype, result, given, name === 'logaddexp' ? Math.max(...given) / 64 : 0);
    });
    const worst = errors.indexOf(Math.max(...errors));
    expect(errors[worst], `at ${operands.map((operand) => operand.data[worst])}`).toBeLessThan(2);
    expect(difference(results, inPieces(callOf(name), operands))).toBeUndefined();
  });

  test.for(names)('%s gives zeros, infinities and NaN where C does, whatever lies beside them', (name) => {
    const operands = edgePairs.slice(0, [all[name][0]()].flat().length);
    const results = numbers(callOf(name)(...operands));
    const kind = (x: number) => (Number.isFinite(x) && x !== 0 ? Math.sign(x) : x);
    const [x, w] = edgePairs.map(numbers);
    const expected = x.map((_, i) => kind(round(builtIn(name)(x[i], w[i]))));
    expect(difference(results.map(kind), expected)).toBeUndefined();
    expect(difference(results, inPieces(callOf(name), operands))).toBeUndefined();
    if (operands.length === 1) {
      const mixed = edgePairs.slice(1);
      expect(difference(numbers(callOf(name)(...mixed)), inPieces(callOf(name), mixed))).toBeUndefined();
    }
  });

  test('remainders are exact, for any quotient', () => {
    for (const [a, b] of [edgePairs, draw(all.hypot, 500, dtype)]) {
      const [x, w] = [a, b].map(numbers);
      const each = (f: (x: number, w: number) => number) => x.map((_, i) => round(f(x[i], w[i])));
      expect(
        difference(
          numbers(nd.fmod(a, b)),
          each((p, q) => p % q),
        ),
      ).toBeUndefined();
      expect(difference(numbers(nd.mod(a, b)), each(flooredRemainder))).toBeUndefined();
      expect(
        difference(numbers(nd.floorDivide(a, b)), inPieces(nd.floorDivide as Call, [a, b])),
      ).toBeUndefined();
    }
  });

  test('results that are whole numbers are exact', () => {
    const n = nd.arange(1, 256).astype(dtype);
    const same = (a: nd.NDArray, b: nd.NDArray) => expect(numbers(a)).toEqual(numbers(b));
    const cubes = n.multiply(n).multiply(n);
    same(nd.power(n, 3), cubes);
    same(nd.power(n, 1), n);
    same(nd.cbrt(cubes), n);
    same(nd.hypot(n.multiply(3), n.multiply(4)), n.multiply(5));
    const bits = nd.arange(-149, 128).astype(dtype);
    same(nd.exp2(bits), nd.array(numbers(bits).map((k) => 2 ** k)));
    same(nd.log2(nd.exp2(bits)), bits);
    const places = nd.arange(dtype === 'float32' ? 11 : 23).astype(dtype);
    const tens = nd.array(
      numbers(places).map((k) => Number(`1e${k}`)),
      { dtype },
    );
    same(nd.power(10, places), tens);
    same(nd.log10(tens), places);
  });
});

test('tanh rises to 1 and never passes it', () => {
  const y = nd.tanh(nd.linspace(17, 21, 4000));
  expect(y.max()).toBe(1);
  expect(nd.diff(y).min()).toBe(0);
});

test('logaddexp gives the larger operand where the other term underflows', () => {
  const smaller = nd.linspace(-750, -700, 1000);
  expect(new Set(numbers(nd.logaddexp(0.5, smaller)))).toEqual(new Set([0.5]));
  const tiny = smaller.slice(':800');
  expect(numbers(nd.logaddexp(0, tiny))).toEqual(numbers(nd.exp(tiny)));
});

test('the float64 nearest to a multiple of π / 2 is reduced without loss', () => {
  const x = 6381956970095103 * 2 ** 797;
  for (const name of ['sin', 'cos', 'tan'] as const)
    expect(ulps(name, 'float64', numbers(callOf(name)(nd.full([300], x)))[299], [x])).toBeLessThan(1);
});

test('float32 log rounds as float64 log does, where the logarithm is all but halfway between two floats', () => {
  const x = nd.array([0.011794382706284523, 9.472636222839355, 58037908], { dtype: 'float32' });
  expect(numbers(nd.log(x))).toEqual(numbers(nd.log(x.astype('float64')).astype('float32')));
});
