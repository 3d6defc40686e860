import * as nd from 'ndshare';

/** A call that both libraries spell alike. */
export interface Case {
  readonly fn: string;
  readonly args: readonly unknown[];
  readonly options?: object;
}

const rng = nd.rng(1);
const MILLION = 1_000_000;

/** Each case by its name. Its operands are made only when it runs. */
export const routineCases: Record<string, () => Case> = {};

function add(name: string, fn: string, args: () => unknown[], options?: object): void {
  routineCases[`${fn} ${name}`] = () => ({ fn, args: args(), options });
}

/** A case on normal values of these shapes. */
function onShapes(fn: string, shapes: number[][], options?: object, dtype: nd.DType = 'float64'): void {
  const notes = Object.entries(options ?? {}).map(([key, value]) => `${key} ${value}`);
  const name = [
    ...shapes.map((shape) => shape.join(' × ')),
    ...notes,
    ...(dtype === 'float64' ? [] : [dtype]),
  ];
  add(name.join(', '), fn, () => shapes.map((shape) => rng.normal(0, 9, shape).astype(dtype)), options);
}

function einsum(subscripts: string, lengths: Record<string, number>): void {
  const lists = subscripts.split('->')[0].split(',');
  const operands = (): nd.NDArray[] =>
    lists.map((list) => rng.normal([...list].map((label) => lengths[label])));
  add(`${subscripts} at ${Object.values(lengths).join(', ')}`, 'einsum', () => [subscripts, ...operands()]);
}

einsum('ij,jk->ik', { i: 4, j: 4, k: 4 });
einsum('ij,jk,kl->il', { i: 8, j: 8, k: 8, l: 8 });
einsum('ij,jk->ik', { i: 500, j: 500, k: 500 });
einsum('ij,jk,kl->il', { i: 600, j: 20, k: 600, l: 20 });
einsum('ij,ij->i', { i: 20_000, j: 64 });
einsum('ij,ji->', { i: 1000, j: 1000 });
einsum('ij->j', { i: 1000, j: 1000 });
einsum('i,j->ij', { i: 3000, j: 300 });
einsum('ni,ij,nj->n', { n: 50_000, i: 16, j: 16 });
einsum('bij,bjk->bik', { b: 100_000, i: 3, j: 3, k: 3 });
einsum('bij,bj->bi', { b: 20_000, i: 8, j: 8 });
einsum('bhqd,bhkd->bhqk', { b: 4, h: 8, q: 128, k: 128, d: 64 });

onShapes('tensordot', [
  [3, 4, 5],
  [4, 5, 2],
]);
onShapes('tensordot', [
  [200, 30, 40],
  [30, 40, 200],
]);
onShapes(
  'tensordot',
  [
    [60, 60, 60],
    [60, 60],
  ],
  { axes: [0, 1] },
);

for (const shape of [[8, 3], [MILLION], [300_000, 3], [10_000, 128]]) onShapes('vecdot', [shape, shape]);
onShapes('vecdot', [[10_000, 384], [384]], undefined, 'float32');
onShapes(
  'vecdot',
  [
    [1000, 1000],
    [1000, 1000],
  ],
  { axis: 0 },
);
onShapes(
  'vecdot',
  [
    [10_000, 100],
    [10_000, 100],
  ],
  undefined,
  'int64',
);

for (const shape of [[3], [300_000, 3]]) onShapes('cross', [shape, shape]);
for (const side of [4, 1000]) for (const fn of ['trace', 'tril']) onShapes(fn, [[side, side]]);

for (const shape of [
  [20, 3],
  [MILLION, 3],
  [100_000, 10],
  [20_000, 100],
  [2000, 1000],
])
  onShapes('cov', [shape], { rowvar: false });
onShapes('corrcoef', [[50], [50]]);
onShapes('corrcoef', [[MILLION], [MILLION]]);
onShapes('corrcoef', [[300, 5000]]);

for (const [shape, axis] of [
  [[20], 0],
  [[MILLION], 0],
  [[300_000, 3], 0],
  [[1000, 1000], 0],
  [[1000, 1000], 1],
] as const)
  add(`${shape.join(' × ')}, axis ${axis}`, 'average', () => [rng.random(shape)], {
    axis,
    weights: rng.random(shape.slice(axis, axis + 1)),
  });

for (const [n, taps] of [
  [20, 3],
  [MILLION, 3],
  [MILLION, 31],
  [100_000, 1000],
  [5000, 5000],
])
  onShapes('convolve', [[n], [taps]]);
onShapes('convolve', [[100_000], [1000]], { mode: 'same' }, 'float32');
onShapes('correlate', [[100_000], [100]], undefined, 'int32');
onShapes('correlate', [[100_000], [99_990]]);

for (const [n, knots] of [
  [10, 10],
  [MILLION, 10],
  [MILLION, 1000],
  [100_000, MILLION],
]) {
  const table = (): nd.NDArray[] => [nd.sort(rng.random(knots)), rng.random(knots)];
  add(`${n} sorted points, ${knots} knots`, 'interp', () => [nd.linspace(0, 1, n), ...table()]);
  if (n > 10) add(`${n} random points, ${knots} knots`, 'interp', () => [rng.random(n), ...table()]);
}

for (const fn of ['union1d', 'intersect1d', 'setdiff1d', 'setxor1d']) {
  for (const n of [20, 200_000])
    add(`${n}, ${n}`, fn, () => [0, 1].map(() => rng.integers(0, n, n).astype('float64')));
}
