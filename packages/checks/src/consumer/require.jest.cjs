const { createPool } = require('ndshare/workers');

test('a CommonJS test can require the pool', async () => {
  expect(await createPool({ workers: 1 }).forRange(1, () => 7)).toEqual([7]);
});
