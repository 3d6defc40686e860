export type { RowOptions } from '../buffers/rows.js';
export type { CacheStats } from './npy/block-cache.js';
export { type NpyFile, type OpenNpyOptions, openNpy } from './npy/reader.js';
export { loadNpy, saveNpy } from './npy/whole.js';
export { createNpy, type NpyWriter } from './npy/writer.js';
export type { FilePath } from './path.js';
