// Calls that plain JS lets through, mostly habits from NumPy and from JS arrays.
import * as nd from 'ndshare';
import { expect, test } from 'vitest';

const a = nd.arange(6).reshape(2, 3);

function call(target: object, name: string, args: unknown[]): () => unknown {
  return () => Reflect.apply(Reflect.get(target, name), target, args);
}

test.each<[string, unknown[]]>([
  ['reshape', [a, [3, 2]]],
  ['transpose', [a, [1, 0]]],
  ['copy', [a]],
  ['astype', [a, 'int8']],
  ['vstack', [[a, a]]],
  ['hstack', [[a, a]]],
  ['columnStack', [[a, a]]],
  ['tile', [a, 2]],
  ['broadcastTo', [a, [2, 3]]],
  ['expandDims', [a, 0]],
  ['swapaxes', [a, 0, 1]],
  ['moveaxis', [a, 0, 1]],
  ['nonzero', [a]],
  ['argwhere', [a]],
  ['flatnonzero', [a]],
  ['vdot', [a, a]],
  ['eye', [2, { k: 1 }]],
  ['toScijs', [a]],
])('%s refuses an option or an argument that it lacks', (name, args) => {
  expect(call(nd, name, [...args, undefined])).not.toThrow();
  expect(call(nd, name, [...args, { order: 'F' }])).toThrow(`${name}: unknown option 'order'`);
  expect(call(nd, name, [...args, 2])).toThrow(`${name}: 2 is one argument too many`);
});

test.each<[string, unknown[]]>([
  ['item', []],
  ['copy', []],
  ['astype', ['int8']],
  ['assign', [1]],
  ['fill', [1]],
  ['toArray', []],
  ['nonzero', []],
])('the method %s refuses a further argument, and writes nothing', (name, args) => {
  const one = nd.zeros(1);
  expect(call(one, name, [...args, 0])).toThrow(`${name}: 0 is one argument too many`);
  expect(one.item()).toBe(0);
});

test('a function of one array can be given to map', () => {
  expect([a, a.T].map(nd.copy).map((each) => each.shape)).toEqual([a.shape, a.T.shape]);
});

test.each<[string, unknown[], string]>([
  ['where', [a], 'a and b are missing; pass both, or use nonzero()'],
  ['where', [a, 1], 'b is undefined'],
  ['clip', [a, { min: 0 }], 'min is an object'],
  ['matmul', [a, [[1], [2, 3]]], 'row 1 of b has shape [2]'],
  ['quantile', [a], 'q is undefined'],
  ['take', [a, [0, null]], 'indices[1] is null'],
  ['stack', [[a, 'a']], "arrays[1] is 'a'"],
  ['split', [a, [1.5]], 'sections[0] is 1.5'],
  ['isin', [a, new Set([1])], 'values is an instance of Set; list its items with Array.from()'],
  ['sum', [Promise.resolve(a)], 'the input is an instance of Promise; await it'],
  ['sum', [nd.csrFromDense(a)], 'the input is an instance of CsrMatrix; convert it with toDense()'],
  ['sum', [nd.toScijs(a)], 'the input is an instance of ScijsArray; convert it with fromScijs()'],
  ['sum', [a.toHandle()], 'the input is an object; open a handle with fromHandle()'],
  ['sum', [{ array: a }], "the input is an object; pass one of its arrays, such as its field 'array'"],
  ['array', [new ArrayBuffer(8)], 'the input is an instance of ArrayBuffer; wrap its bytes in a typed array'],
])('%s names the operand at fault (%#)', (name, args, message) => {
  expect(call(nd, name, args)).toThrow(`${name}: ${message}`);
});

test('an array cannot be made with new, or reshaped by assignment', () => {
  expect(() => Reflect.construct(nd.NDArray, [[1, 2]])).toThrow('make arrays with array()');
  expect(() => Object.assign(a, { shape: [3, 2] })).toThrow(TypeError);
  expect(a.shape).toEqual([2, 3]);
});

test('methods say what was wrong with an index, an axis or a shape', () => {
  expect(call(a, 'get', [0n, 0])).toThrow('is a bigint; convert it with Number()');
  expect(call(a.ravel(), 'slice', [0, 2])).toThrow("a range is a string such as '1:3'");
  expect(call(a, 'sort', [{ axis: null }])).toThrow('sort: axis is null');
  expect(call(nd.rng(1), 'normal', [0, 1, 3, {}, 4])).toThrow('normal: 4 is one argument too many');
});

test.each<[object, string, unknown[], unknown[]]>([
  [nd, 'zeros', [], []],
  [nd, 'ones', [], [{ dtype: 'int8' }]],
  [nd, 'empty', [], []],
  [nd, 'full', [], [7]],
  [nd, 'fromFunction', [() => 1], []],
  [nd, 'reshape', [a], []],
  [nd, 'broadcastTo', [1], []],
  [nd, 'tile', [a], []],
  [nd, 'slidingWindowView', [a], []],
  [nd, 'unravelIndex', [1], []],
  [nd, 'ravelMultiIndex', [[0, 0]], []],
  [nd.rng(1), 'random', [], []],
  [nd.rng(1), 'normal', [0, 1], []],
  [nd.rng(1), 'uniform', [0, 1], []],
  [nd.rng(1), 'integers', [0, 9], []],
  [nd.rng(1), 'choice', [9], []],
])('lengths given one by one are shown as the list to pass (%#)', (owner, name, before, after) => {
  expect(call(owner, name, [...before, 2, 3, ...after])).toThrow(new RegExp(`^${name}: .*\\[2, 3\\]$`));
  expect(call(owner, name, [...before, 4, 5, 6, ...after])).toThrow('as one list, [4, 5, 6]');
});
