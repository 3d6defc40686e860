// The back end puts large arrays on huge pages, which fill far faster.
import '../kernels/backend.js';

export type { RowOptions } from '../buffers/rows.js';
export type { CacheStats } from './block-cache.js';
export { loadCsv } from './csv/load.js';
export type { CsvTable, LoadCsvOptions } from './csv/options.js';
export { type SaveCsvOptions, saveCsv } from './csv/save.js';
export type { DTypeOption } from './elements.js';
export { type LoadHdf5Options, loadHdf5, type OpenHdf5Options, openHdf5 } from './hdf5/load.js';
export { loadIndex } from './index-file/load.js';
export { saveIndex } from './index-file/save.js';
export { type NpyFile, openNpy } from './npy/reader.js';
export { loadNpy, saveNpy } from './npy/whole.js';
export { createNpy, type NpyWriter } from './npy/writer.js';
export type { NpzLimits } from './npz/archive.js';
export { type LoadNpzOptions, loadNpz, saveNpz } from './npz/dense.js';
export { loadSparseNpz, saveSparseNpz } from './npz/sparse.js';
export type { SaveNpzOptions } from './npz/write.js';
export { type LoadParquetOptions, loadParquet } from './parquet/load.js';
export type { FilePath } from './path.js';
export type { OpenNpyOptions, RowFile } from './row-file.js';
export type { Table, TableOptions } from './table.js';
