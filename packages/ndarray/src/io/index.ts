// The back end puts large arrays on huge pages, which fill far faster.
import '../kernels/backend.js';

export type { RowOptions } from '../buffers/rows.js';
export { loadCsv } from './csv/load.js';
export type { CsvTable, LoadCsvOptions } from './csv/options.js';
export { type SaveCsvOptions, saveCsv } from './csv/save.js';
export type { CacheStats } from './npy/block-cache.js';
export { type NpyFile, type OpenNpyOptions, openNpy } from './npy/reader.js';
export { loadNpy, saveNpy } from './npy/whole.js';
export { createNpy, type NpyWriter } from './npy/writer.js';
export type { NpzLimits } from './npz/archive.js';
export { type LoadNpzOptions, loadNpz, saveNpz } from './npz/dense.js';
export { loadSparseNpz, saveSparseNpz } from './npz/sparse.js';
export type { SaveNpzOptions } from './npz/write.js';
export type { FilePath } from './path.js';
