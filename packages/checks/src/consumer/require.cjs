// Prints a sum from the pool, and whether `require` and `import` give the same package.
const nd = require('ndshare');
const io = require('ndshare/io');
const { createPool } = require('ndshare/workers');

async function main() {
  const doubled = await createPool({ workers: 1 }).mapIndexed(nd.arange(3), (value) => 2 * value);
  const same =
    (await import('ndshare')).zeros === nd.zeros && (await import('ndshare/io')).saveNpy === io.saveNpy;
  console.log(`${doubled.sum()} ${same}`);
}
main();
