import { expect, test, vi } from 'vitest';
import { allocate } from '../../src/core/storage.js';
import * as nd from '../../src/index.js';

const ROOM = vi.hoisted(() => 300);
vi.mock('../../src/core/storage.js', { spy: true });
vi.mock('../../src/ops/tuning.js', async (original) => ({
  ...(await original<object>()),
  EINSUM_ROOM: ROOM,
}));

const LENGTHS = { n: 53, m: 41, i: 5, j: 4, k: 3, o: 1 };

test.each([
  ['ni,nj,nk->kij', 'float64'],
  ['ni,mi,mj->jn', 'float32'],
  ['mi,ni,nj->mj', 'int8'],
  ['n,m,i,j,m,ni,jo->o', 'int64'],
  ['ni,mi,mj,nk->jk', 'bool'],
] as const)('einsum takes %s of %s in slices that fit its room', (subscripts, dtype) => {
  const [inputs, kept] = subscripts.split('->');
  const lists = inputs.split(',');
  const operands = lists.map((list, p) => {
    const shape = [...list].map((label) => LENGTHS[label]);
    const values = nd.rng(p).integers(-5, 6, shape);
    return dtype === 'bool' ? values.equal(0) : values.astype(dtype);
  });
  // The whole product, with an axis for each label and those of the output first.
  const all = [...new Set(kept + lists.join(''))];
  const factors = operands.map((x, p) =>
    nd
      .transpose(
        x,
        all.map((label) => lists[p].indexOf(label)).filter((axis) => axis >= 0),
      )
      .reshape(all.map((label) => (lists[p].includes(label) ? LENGTHS[label] : 1))),
  );
  const axis = [...all.keys()].slice(kept.length);
  const expected = nd.sum(factors.reduce((a, b) => a.multiply(b)) as nd.NDArray, { axis, dtype });
  vi.mocked(allocate).mockClear();
  const found = nd.einsum(subscripts, ...operands, { optimize: false });
  const largest = Math.max(...vi.mocked(allocate).mock.calls.map(([, length]) => length));
  expect(largest).toBeGreaterThan(ROOM / 2);
  expect(largest).toBeLessThanOrEqual(ROOM);
  expect(nd.arrayEqual(found, expected)).toBe(true);
});

test('a diagonal of length 1 broadcasts, whichever operand comes first', () => {
  expect(nd.einsum('i,ii->i', [1, 2, 3], [[2]]).toArray()).toEqual([2, 4, 6]);
  expect(nd.einsum('ii,i->i', [[2]], [1, 2, 3]).toArray()).toEqual([2, 4, 6]);
  expect(nd.einsum('ij,ii->ij', nd.zeros([4, 0]), [[2]]).shape).toEqual([4, 0]);
});
