import * as nd from 'ndshare';
import * as io from 'ndshare/io';
import { expectSame } from './core.js';

export async function useFiles(): Promise<void> {
  const table = nd.arange(6).reshape([3, 2]).astype('float64');
  await io.saveNpy('table.npy', table);
  expectSame('loadNpy', await io.loadNpy('table.npy'), table);
  await io.saveNpz('table.npz', { table }, { compress: true });
  expectSame('loadNpz', (await io.loadNpz('table.npz')).table, table);
  await io.saveCsv('table.csv', table, { columns: ['x', 'y'] });
  expectSame('loadCsv', (await io.loadCsv('table.csv')).array, table);
}
