// Each k-means function of the addon accepts a sound call, and refuses it with any one argument spoilt.
import { describe, expect, test } from 'vitest';
import { addon } from '../neighbors/kernels.js';

const ints = (length) => new Int32Array(length);
const floats = (length) => new Float32Array(length);
const doubles = (length) => new Float64Array(length);
const list = (...values) => Int32Array.from(values);
const counting = (length) => ints(length).map((_, i) => i);

// Three points of two columns, and 20 centroids in two groups. Every array is as short as it may be.
const bounds = () => ({ labels: ints(3), k: 20, groupSize: 16, upper: floats(16), lower: floats(32) });
const pass = () => ({
  ...bounds(),
  order: counting(20),
  groupOf: counting(20).map((i) => i >> 4),
  points: list(0, 1, 2),
  met: doubles(1),
});
const rows = () => ({ data: doubles(6), offset: 0, stride: 2, count: 3, cols: 2 });
const tree = () => ({
  treeCols: 2,
  depth: 0,
  words: list(-1, 0, 3, 0),
  boxes: doubles(4),
  ids: counting(3),
  treePoints: doubles(6),
  lengths: doubles(0),
});
const moves = () => ({ firstRow: 0, movedRows: ints(6), clusters: ints(6) });

const BAD_PASS = [
  { k: 0 },
  { groupSize: 0 },
  { groupSize: 17 },
  { order: counting(20).fill(20, 19) },
  { groupOf: ints(20).fill(2, 19) },
  { points: list(0, 1, 3) },
  { points: list(-1, 0, 1) },
  { points: list(0, 2, 1) },
  { points: list(0, 1, 1) },
  { list: list(0, 1, 3) },
];

/** For each function: its arguments in order, the arrays that may be shorter, and other faults. */
const CALLS = {
  loosenBounds: [
    () => ({ ...bounds(), drift: floats(22), before: ints(3), doubtful: ints(32) }),
    ['labels'],
    [{ k: 0 }, { groupSize: 17 }],
  ],
  assignByCodes: [
    () => ({
      ...pass(),
      bits: 16,
      words: 5,
      records: ints(15),
      list: counting(3),
      panels: ints(160),
      all: 1,
    }),
    [],
    [...BAD_PASS, { bits: 32 }, { words: 4 }],
  ],
  assignExactly: [
    () => ({ ...pass(), ...rows(), list: counting(3), centroids: doubles(40), unit: 1 }),
    [],
    [...BAD_PASS, { offset: 1 }],
  ],
  quantisedGains: [
    () => ({
      bits: 16,
      words: 5,
      closest: doubles(3),
      records: ints(15),
      panel: ints(80),
      count: 2,
      unit: 1,
      closer: new Uint16Array(3),
      sums: doubles(4),
      weights: doubles(3),
    }),
    ['closest'],
    [{ count: 0 }, { count: 17, panel: ints(160), sums: doubles(34) }, { words: 4 }],
  ],
  listMarked: [
    () => ({ first: 1, end: 3, marks: new Uint16Array(3), mask: 1, out: ints(18) }),
    [],
    [{ first: -1 }, { first: 4 }, { mask: 2 ** 16 }],
  ],
  listMoves: [
    () => ({ labels: ints(3), before: ints(3), ...moves() }),
    ['labels'],
    [{ firstRow: -1 }, { firstRow: 2 ** 31 - 2 }],
  ],
  pickMoves: [
    () => ({
      start: 1,
      end: 3,
      rows: ints(3),
      clusters: ints(3),
      first: 0,
      tally: ints(2),
      held: 1,
      keptRows: ints(19),
      keptClusters: ints(19),
    }),
    ['tally'],
    [{ start: -1 }, { start: 4 }, { first: -1 }, { held: 2 }],
  ],
  accumulateRows: [
    () => ({
      ...rows(),
      list: counting(3),
      clusters: list(0, 1, ~1),
      sums: doubles(12),
      factors: doubles(3),
    }),
    ['list'],
    [{ clusters: list(0, 2, 0) }, { clusters: list(0, ~2, 0) }, { list: list(0, 1, 3) }],
  ],
  scaleRows: [
    () => ({ ...rows(), list: counting(3), factors: doubles(3), out: doubles(6) }),
    ['list'],
    [{ list: list(0, 1, 3) }],
  ],
  growTree: [
    () => ({ ...tree(), ...rows(), leafRows: 4, firstRow: 0, root: 0, firstNode: 1, nodeLimit: 1, keeps: 0 }),
    ['lengths'],
    [{ firstRow: 1 }, { root: 1 }, { firstNode: 0 }, { nodeLimit: 2 }, { leafRows: 0 }, { cols: 1 }],
  ],
  assignByTree: [
    () => ({ ...tree(), centroids: doubles(2), known: ints(4).fill(-1), labels: ints(3), ...moves() }),
    ['lengths'],
    [
      { words: list(-1, 0, 4, 0) },
      { words: list(-1, -1, 3, 0) },
      { words: list(0, 0, 0, 0), depth: 5 },
      { words: list(0, 1, 0, 0), depth: 5 },
      { ids: list(0, 1, 3) },
      { treeCols: 5, boxes: doubles(10), treePoints: doubles(15), centroids: doubles(5) },
    ],
  ],
};

describe.skipIf(!addon)('the addon checks lengths and indices', () => {
  test.each(Object.keys(CALLS))('of %s', (name) => {
    const [sound, flexible, faults] = CALLS[name];
    const call = (change) => () => addon[name](...Object.values({ ...sound(), ...change }));
    expect(call({})).not.toThrow();
    const arrays = Object.entries(sound()).filter(([, value]) => ArrayBuffer.isView(value));
    const short = arrays
      .filter(([key]) => !flexible.includes(key))
      .map(([key, value]) => ({ [key]: value.slice(0, -1) }));
    const mistyped = arrays.map(([key, value]) => ({ [key]: new Int8Array(value.byteLength) }));
    for (const change of [...short, ...mistyped, ...faults])
      expect(call(change), JSON.stringify(change)).toThrow();
  });
});
