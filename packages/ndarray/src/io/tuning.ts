// The tuning of files. No result depends on it. These are budgets of memory and event-loop time, not timings.

/** Reads that run at once: the size of Node's own thread pool. */
export const PARALLEL_READS = 4;
/** Small enough that converting a piece of an array holds the event loop for only a few milliseconds. */
export const PIECE_BYTES = 4 * 2 ** 20;
/** Decoding lets the event loop run once it has held it for this long. */
export const TURN_MS = 8;
/** HDF5 keeps some kilobytes for each chunk of a read. */
export const MAX_TILE_CHUNKS = 1024;
/** The largest band of chunks that an open HDF5 file keeps, so that reading on does not decode it again. */
export const MAX_BAND_BYTES = 256 * 2 ** 20;
/** About one page of Parquet, as most writers cut them. */
export const PARQUET_READ_BYTES = 2 ** 20;
/** The float32 columns of Parquet that share a cache line of the array. */
export const SIDE_BY_SIDE_COLUMNS = 16;
/** The largest page for the Snappy decoder in wasm, whose memory never shrinks. */
export const MAX_WASM_PAGE_BYTES = 16 * 2 ** 20;
export const CACHE_BLOCK_BYTES = 64 * 2 ** 10;
/** A small cache gets smaller blocks, so that it still holds this many. */
export const MIN_BLOCKS = 8;
export const ZIP_READ_BYTES = 2 ** 20;
export const CSV_READ_BYTES = 256 * 2 ** 10;
export const CSV_WRITE_LENGTH = 2 ** 17;
/** Parsed values that are stored together: few enough to stay in the processor's cache. */
export const BATCH_VALUES = 2 ** 14;
/** Starting csv-parse costs about as much as a few records, so it takes more while the fast path keeps failing. */
export const MAX_RECORDS_AT_ONCE = 256;
