// Fills a 3-D grid from its indices on every core, and draws its middle slice.
//   npx tsx examples/grid.ts [side]
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';

const side = Number(process.argv[2] ?? 256);
if (!Number.isInteger(side) || side < 1 || side > 1024) {
  console.error(`grid: side is ${process.argv[2]}; use a whole number from 1 to 1024`);
  process.exit(1);
}

const pool = createPool();
const grid = nd.zeros([side, side, side], { dtype: 'float32' });
const started = performance.now();

// The signed distance to a torus in the cube from -1 to 1.
await pool.mapIndexed(
  grid,
  (_value, [i, j, k], { cell, ring, tube }) => {
    const x = (i + 0.5) * cell - 1;
    const y = (j + 0.5) * cell - 1;
    const z = (k + 0.5) * cell - 1;
    return Math.sqrt((Math.sqrt(y * y + z * z) - ring) ** 2 + x * x) - tube;
  },
  { args: { cell: 2 / side, ring: 0.6, tube: 0.25 } },
);
const ms = performance.now() - started;

const step = Math.ceil(side / 24);
for (const row of grid.slice(side >> 1, `::${step}, ::${step}`).toArray() as number[][])
  console.log(row.map((distance) => (distance < 0 ? '##' : ' .')).join(''));
console.log(`Filled ${side}³ cells on ${pool.workers} workers in ${ms.toFixed(0)} ms.`);
