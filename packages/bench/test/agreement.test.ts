// The benchmark's checks must be able to fail.
import * as nd from 'ndshare';
import { describe, expect, test } from 'vitest';
import { checkExact, compareWithPeer } from '../src/peers/agreement.js';

const data = nd.array([[0], [2], [10], [12]]);

describe('neighbours', () => {
  const problem = { task: 'knn', data, queries: nd.array([[1], [9]]), k: 2, metric: 'euclidean' } as const;
  const answer = (indices, distances) => ({
    indices: Int32Array.from(indices),
    distances: Float64Array.from(distances),
  });
  const right = answer([0, 1, 2, 3], [1, 1, 1, 3]);
  const farther = answer([0, 1, 2, 1], [1, 1, 1, 7]);
  const peer = (indices) => ({ indices: nd.array(indices, { dtype: 'int32', shape: [2, 2] }) });

  test('the plain loop refuses a wrong row, a wrong tie and a wrong distance', () => {
    expect(() => checkExact(problem, right)).not.toThrow();
    expect(() => checkExact(problem, farther)).toThrow('neighbour 1 of query 1 is row 1');
    expect(() => checkExact(problem, answer([1, 0, 2, 3], [1, 1, 1, 3]))).toThrow('query 0');
    expect(() => checkExact(problem, answer([0, 1, 2, 3], [1, 1, 1, 3.000001]))).toThrow('3.000001');
  });

  test('a peer may break ties its own way, be worse only on hard data, and never be better', () => {
    expect(compareWithPeer(problem, right, peer([1, 0, 2, 3]), true)).toBe('100% of queries');
    expect(compareWithPeer(problem, right, peer([0, 1, 2, 1]), false)).toBe('50% of queries');
    expect(() => compareWithPeer(problem, right, peer([0, 1, 2, 1]), true)).toThrow('differ');
    expect(() => compareWithPeer(problem, farther, peer([0, 1, 2, 3]), false)).toThrow('nearer');
  });
});

describe('clusters', () => {
  const problem = {
    task: 'kmeans',
    data,
    k: 2,
    init: data.slice(':2'),
    maxIterations: 9,
    tolerance: 0,
  } as const;
  const right = {
    labels: Int32Array.of(0, 0, 1, 1),
    centroids: Float64Array.of(1, 11),
    inertia: 4,
    iterations: 3,
  };
  const peer = (labels, inertia) => ({
    labels: nd.array(labels, { dtype: 'int32' }),
    inertia,
    iterations: 3,
  });

  test('the plain loop refuses a wrong label and a wrong inertia', () => {
    expect(() => checkExact(problem, right)).not.toThrow();
    expect(() => checkExact(problem, { ...right, labels: Int32Array.of(0, 1, 1, 1) })).toThrow('point 1');
    expect(() => checkExact(problem, { ...right, inertia: 4.001 })).toThrow('inertia');
  });

  test('a peer must end on the same labels and inertia', () => {
    expect(compareWithPeer(problem, right, peer([0, 0, 1, 1], 4), true)).toBe('100% of labels');
    expect(() => compareWithPeer(problem, right, peer([0, 1, 1, 1], 4), true)).toThrow('75%');
    expect(() => compareWithPeer(problem, right, peer([0, 0, 1, 1], 3.9), true)).toThrow('differ');
    expect(() => compareWithPeer({ ...problem, init: undefined }, right, peer([], 2), true)).toThrow(
      'differ',
    );
  });
});
