import { expect, test } from 'vitest';
import { NODE_AXIS, NODE_END, NODE_LINK, NODE_WORDS, WALK_SPARE } from '../../src/kernels/constants/tree.js';
import { LIST_SPARE, recordWords } from '../../src/kernels/distance-contract.js';
import { METRICS } from '../../src/kernels/metrics.js';
import { addon, kernels } from './kernels.js';

const ints = (length) => new Int32Array(length);
const doubles = (length) => new Float64Array(length);

/** `call` takes its default arguments, and refuses each of the `changes` to them. */
function expectChecked(call, changes) {
  call({});
  for (const [i, change] of changes.entries())
    expect(() => call(change), `change ${i}`).toThrow(
      expect.objectContaining({ code: 'ERR_NDSHARE_NATIVE' }),
    );
}

test.skipIf(!addon)("the addon's heaps check their arguments", () => {
  const heaps = ({ k = 3, indices = ints(6) }) => ({ k, indices, distances: doubles(6) });
  const bad = [
    { k: 0 },
    { k: 4 },
    { indices: ints(5) },
    { first: 1 },
    { first: -1 },
    { slots: Int32Array.of(0, 2) },
    { slots: Int32Array.of(-1, 0) },
  ];
  expectChecked(
    ({ first = 0, slots = Int32Array.of(0, 1), ...rest }) => kernels.sortAll(heaps(rest), first, slots),
    bad,
  );
  expectChecked(
    ({ first = 0, slots = Int32Array.of(0, 1), targets = ints(2), offered = doubles(2), row = 0, ...rest }) =>
      kernels.offerAll(heaps(rest), first, { slots, targets }, offered, row),
    [...bad, { targets: ints(1) }, { offered: doubles(1) }, { row: -1 }],
  );
});

test.skipIf(!addon)("the addon's lists check their arguments", () => {
  const [full, record] = [2 * LIST_SPARE, recordWords(2, 16)];
  const open = ({ room = full, words = ints(6 * full), records = ints(2 * record), counts = ints(4) }) =>
    kernels.filter.open(records, 2, 16, { room, counts, words });
  const bad = [
    { room: LIST_SPARE },
    { words: ints(6 * full - 1) },
    { slots: Int32Array.of(2) },
    { limits: doubles(1) },
  ];
  expectChecked(
    ({ slots = Int32Array.of(0, 1), limits = doubles(2), count = 16, firstTarget = 0, ...rest }) =>
      open(rest).scan(ints(16 * record), count, { slots, limits, firstTarget }, 1),
    [
      ...bad,
      { records: ints(2 * record - 1) },
      { count: 17 },
      { count: 0 },
      { firstTarget: 2 ** 31 - 1 },
      { counts: Int32Array.of(full, 0, 0, 0) },
    ],
  );
  expectChecked(
    ({
      slots = Int32Array.of(0, 1),
      limits = doubles(2),
      owners = ints(2 * full),
      targets = ints(2 * full),
      ...rest
    }) => open(rest).take(slots, limits, 0, { slots: owners, targets }),
    [...bad, { owners: ints(2 * full - 1) }, { targets: ints(2 * full - 1) }],
  );
});

test.skipIf(!addon)("the addon's tree checks its arguments, and its nodes as it walks", () => {
  const from = { data: Float64Array.of(0, 0, 1, 0, 2, 0, 3, 0), offset: 0, stride: 2, rows: 4, cols: 2 };
  const grown = { words: ints(3 * NODE_WORDS), boxes: doubles(12), ids: ints(4), points: doubles(8) };
  const treeOf = (change) => {
    const { words, boxes, ...rest } = { ...grown, lengths: doubles(0), depth: 1, ...change };
    return { ...rest, nodes: { cols: 2, words, boxes } };
  };
  const bad = [{ boxes: doubles(11) }, { points: doubles(7) }, { rows: { ...from, cols: 1 } }];
  const where = { leafRows: 2, firstRow: 0, root: 0, firstNode: 1, nodeLimit: 3, keepsIds: false };
  expectChecked(
    ({ rows = from, ...rest }) => kernels.tree.grow(treeOf(rest), rows, { ...where, ...rest }),
    [
      ...bad,
      { ids: ints(3) },
      { lengths: doubles(3) },
      { firstRow: 1 },
      { root: 3 },
      { firstNode: 0 },
      { nodeLimit: 4 },
    ],
  );
  expectChecked(
    ({ rows = from, out = new Uint16Array(4), ...rest }) =>
      kernels.tree.route(treeOf(rest).nodes, rows, false, out),
    [{ words: ints(3) }, { rows: { ...from, rows: 5 } }, { out: new Uint16Array(3) }],
  );
  const room = 2 * 4 + WALK_SPARE;
  const damaged = (at, value) => ({ words: grown.words.map((word, i) => (i === at ? value : word)) });
  expectChecked(
    ({
      rows = from,
      list = ints(1),
      metric = 'euclidean',
      rank = 4,
      limits = Float64Array.of(Infinity),
      ...rest
    }) => {
      const out = { slots: ints(room), targets: ints(room) };
      kernels.tree.walk(
        METRICS[metric],
        treeOf(rest),
        { from: rows, list },
        rank,
        ints(1),
        limits,
        out,
        doubles(room),
      );
    },
    [
      ...bad,
      { list: Int32Array.of(4) },
      { metric: 'cosine' },
      { rank: 0 },
      { rank: 5 },
      { limits: doubles(0) },
      { depth: -1 },
      damaged(NODE_AXIS, 2),
      damaged(NODE_LINK, 0),
      damaged(NODE_LINK, 2),
      damaged(NODE_WORDS + NODE_LINK, -1),
      damaged(NODE_WORDS + NODE_END, 5),
    ],
  );
});
