// Prints the time of a process's first k-means, on the .npy file and with the workers and k that it is given.
import { loadNpy } from 'ndshare/io';
import { createPool } from 'ndshare/workers';

const [path, workers, k] = process.argv.slice(2);
const points = await loadNpy(path);
const start = performance.now();
const pool = createPool({ workers: Number(workers) });
const { inertia } = await pool.kmeans(points, { k: Number(k) });
console.log(JSON.stringify({ ms: performance.now() - start, inertia }));
await pool.close();
