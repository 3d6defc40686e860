import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { type Cell, type Context, formatMs, type Report } from '../harness/index.js';

// Rows of 1 MiB, so row 4096 starts at 4 GiB.
const ROWS = 5120;
const COLUMNS = 2 ** 17;
const FAR_ROW = 4500;

/** The sum of the whole numbers from `start` up to `end`. */
const series = (start: number, end: number): number => ((start + end - 1) * (end - start)) / 2;
/** The sum of i + j over the rows from `row` on. It is exact in float64. */
const sumFrom = (row: number): number => series(row, ROWS) * COLUMNS + series(0, COLUMNS) * (ROWS - row);

export default async function run({ workers, fail }: Context): Promise<Report> {
  await using pool = createPool({ workers });
  const a = nd.zeros([ROWS, COLUMNS]);
  const far = a.slice(`${FAR_ROW}:`);
  const rows: Cell[][] = [];
  const check = async (
    name: string,
    expected: number,
    compute: () => number | Promise<number>,
  ): Promise<void> => {
    const started = performance.now();
    const found = await compute();
    rows.push([name, found === expected ? 'right' : 'wrong', formatMs(performance.now() - started)]);
    if (found !== expected) fail(`${name} gave ${found}, not ${expected}`);
  };

  await check('`pool.mapIndexed`', ROWS + COLUMNS - 2, async () => {
    return (await pool.mapIndexed(a, (_, [i, j]) => i + j)).get(-1, -1);
  });
  await check('`nd.sum`', sumFrom(0), () => nd.sum(a));
  await check('`pool.sum`', sumFrom(0), () => pool.sum(a));
  await check('`nd.sum` of a view past 4 GiB', sumFrom(FAR_ROW), () => nd.sum(far));
  await check('`pool.sum` of that view', sumFrom(FAR_ROW), () => pool.sum(far));
  await check('`pool.sum` of a typed array past 4 GiB', sumFrom(FAR_ROW), () =>
    pool.sum(a.data.subarray(far.offset)),
  );
  await check(
    '`pool.mapIndexed` clearing the view, then `pool.sum`',
    sumFrom(0) - sumFrom(FAR_ROW),
    async () => {
      await pool.mapIndexed(far, (value, [i, j], first) => value - (first + i + j), { args: FAR_ROW });
      return pool.sum(a);
    },
  );
  // Here the positions themselves pass 2³¹.
  const bytes = nd.asarray(new Uint8Array(a.data.buffer, 2 ** 30, 2 ** 32 - 8)).slice('-1000:');
  await check('both on uint8 elements up to number 2³²', 4500, async () => {
    return Number(await pool.sum(await pool.mapIndexed(bytes, (_, [i]) => i % 10)));
  });
  const caption = 'A float64 array of 5 GiB. Each answer is checked against its closed form.';
  return { tables: [{ caption, columns: ['step', 'answer', 'time'], rows }] };
}
