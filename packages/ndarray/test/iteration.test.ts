// The expected values are NumPy's.
import * as nd from 'ndshare';
import { expect, it } from 'vitest';

const cube = nd.arange(24).reshape(2, 3, 4);
const lists = (parts) => parts.map((part) => part.toArray());

it('ndindex counts in row-major order', () => {
  expect([...nd.ndindex([2, 1, 2])].join(' ')).toBe('0,0,0 0,0,1 1,0,0 1,0,1');
  expect([...nd.ndindex(1, 2)].join(' ')).toBe('0,0 0,1');
  expect([...nd.ndindex()]).toEqual([[]]);
  expect([...nd.ndindex([3, 0])]).toEqual([]);
  expect(() => nd.ndindex([-1])).toThrow(/shape\[0\] is -1/);
});

it('ndenumerate follows a view', () => {
  const entries = [...nd.ndenumerate(cube.slice('1, ::-2, 1:3').T)];
  expect(entries.map(([index, value]) => `${index}=${value}`).join(' ')).toBe('0,0=21 0,1=13 1,0=22 1,1=14');
  expect([...nd.ndenumerate(true)]).toEqual([[[], true]]);
});

it('fromFunction calls once for each element', () => {
  let calls = 0;
  expect([...nd.fromFunction((i, j) => 100 * calls++ + 10 * i + j, [2, 2]).data]).toEqual([0, 101, 210, 311]);
  expect(nd.fromFunction(() => calls++, [0, 2]).shape).toEqual([0, 2]);
  expect(calls).toBe(4);
  expect(nd.fromFunction((i) => i === 1, 2).toArray()).toEqual([false, true]);
  expect(nd.fromFunction(() => 5n, []).dtype).toBe('int64');
  expect(() => nd.fromFunction((i) => 200 * i, [2], { dtype: 'int8' })).toThrow(/200 does not fit int8/);
  expect(() => nd.fromFunction(() => {}, [2])).toThrow(/value is undefined/);
  expect(() => nd.fromFunction([2], () => 1)).toThrow(/func is \[2\]/);
});

it("applyAlongAxis puts the result's axes in the place of the lane's", () => {
  const spans = nd.applyAlongAxis(cube, (lane, by) => by * lane.get(-1), { axis: 1, args: 2 });
  expect([spans.shape, [...spans.data]]).toEqual([
    [2, 4],
    [16, 18, 20, 22, 40, 42, 44, 46],
  ]);
  const wide = nd.applyAlongAxis(cube.astype('int8'), (lane) => lane.slice('None, ::-2'), { axis: 1 });
  expect([wide.shape, wide.dtype]).toEqual([[2, 1, 2, 4], 'int8']);
  expect([...wide.data]).toEqual([8, 9, 10, 11, 0, 1, 2, 3, 20, 21, 22, 23, 12, 13, 14, 15]);
  expect(nd.applyAlongAxis(nd.zeros([2, 0]), (lane) => lane.size).toArray()).toEqual([0, 0]);
  expect(() => nd.applyAlongAxis(nd.zeros([0, 2]), () => 1)).toThrow(/no lane/);
  expect(() => nd.applyAlongAxis(cube, () => {})).toThrow(/returned undefined/);
  expect(() => nd.applyAlongAxis(cube, (lane) => (lane.get(0) ? [1] : 1))).toThrow(/lane \[0, 1\]/);
});

it('applyOverAxes keeps the axes that the function drops', () => {
  const sum = (a, axis) => nd.sum(a, { axis });
  expect(nd.applyOverAxes(cube, sum, { axes: [0, -1] }).toArray()).toEqual([[[60], [92], [124]]]);
  expect(nd.applyOverAxes([1, 2], sum, { axes: 0 }).toArray()).toEqual([3]);
  expect(() => nd.applyOverAxes(cube, () => 1, { axes: 0 })).toThrow(/returned shape \[\]/);
  expect(() => nd.applyOverAxes(cube, sum)).toThrow(/axes is undefined/);
});

it('arraySplit gives views, and arraySplitOffsets where they start', () => {
  const a = nd.arange(7);
  expect(lists(nd.arraySplit(a, 3)).join(' ')).toBe('0,1,2 3,4 5,6');
  expect(nd.arraySplitOffsets(a, 3)).toEqual([0, 3, 5]);
  expect(lists(nd.arraySplit([1, 2], 3))).toEqual([[1], [2], []]);
  expect(lists(nd.arraySplit(a, [4, -5, 9]))).toEqual([[0, 1, 2, 3], [], [2, 3, 4, 5, 6], []]);
  const [, second] = nd.arraySplit(cube.slice('..., ::-1'), 3, { axis: -1 });
  expect([second.shape, second.get(1, 2, 0), second.data === cube.data]).toEqual([[2, 3, 1], 21, true]);
  expect(() => nd.arraySplit(a, 0)).toThrow(/sections is 0/);
  expect(() => nd.arraySplit(a, [1.5])).toThrow(/sections\[0\] is 1.5/);
});
