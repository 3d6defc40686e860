// The script of a Vite page. It shows what happened as JSON.
import * as nd from 'ndshare';
import { loadNpy } from 'ndshare/io';
import { createPool } from 'ndshare/workers';
import { useCore } from './core.js';

async function outcome(call: () => unknown): Promise<unknown> {
  try {
    return await call();
  } catch (error) {
    return String(error);
  }
}

const report = document.createElement('pre');
report.textContent = JSON.stringify({
  backend: await outcome(useCore),
  buffer: nd.zeros([1000]).data.buffer.constructor.name,
  pool: await outcome(() => createPool()),
  file: await outcome(() => loadNpy('a.npy')),
  evaluated: await outcome(() => new Function('return 1')()),
});
document.body.append(report);
