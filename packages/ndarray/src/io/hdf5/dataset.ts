// One data set of an HDF5 file, and the reading of boxes of it.
import { show } from '../../core/checks.js';
import { DTYPES, type DType } from '../../core/dtype.js';
import { contiguousStrides } from '../../core/layout.js';
import { NDArray } from '../../core/ndarray.js';
import { MAX_RANK, type Shape, showShape, sizeOf } from '../../core/shape.js';
import { convertInto, decodeInPlace, readElements } from '../elements.js';
import type { FilePath } from '../path.js';
import { PARALLEL_READS } from '../tuning.js';
import { findDataset, type OpenFile, openFile } from './file.js';
import { inspectHeader } from './header.js';
import { encodingOf } from './types.js';

/** h5wasm has 2 GiB, and holds a chunk three times: as stored, inflated, and as read. */
const MAX_CHUNK_BYTES = 512 * 2 ** 20;

export interface Dataset {
  readonly where: string;
  readonly fileSize: number;
  readonly dtype: DType;
  readonly shape: Shape;
  /** The box that is decoded as one. It is a single element unless the layout is chunked. */
  readonly chunk: Shape;
  /** Fills `out`, a view of any strides and dtype, with the box of its shape that starts at `corner`. */
  read(corner: readonly number[], out: NDArray): void;
  /** Fills the row-major `out` with the rows from `start` on. Only contiguous data sets have it: it needs no h5wasm. */
  readRows?(start: number, out: NDArray): Promise<void>;
  close(): Promise<void>;
}

async function describe({ input, library, id, call, close }: OpenFile, name: string): Promise<Dataset> {
  const where = `${input.where}: data set ${show(name)}`;
  const metadata = call(where, () => library.get_dataset_metadata(id, name));
  if (!metadata.shape) throw new TypeError(`${where}: it is empty, and has no shape; choose another`);
  const rank = metadata.shape.length;
  // As in h5py, elements that are arrays give further axes.
  const inner = metadata.array_type?.shape ?? [];
  const type = metadata.array_type ?? metadata;
  const encoding = encodingOf(where, type);
  const { dtype, itemBytes } = encoding;
  const shape = [...metadata.shape, ...inner];
  const chunk = [...(metadata.chunks ?? metadata.shape.map(() => 1)), ...inner];
  const isSound = metadata.size === sizeOf(inner) * itemBytes && shape.length <= MAX_RANK;
  if (!isSound || !Number.isSafeInteger(sizeOf(shape.filter(Boolean))) || chunk.includes(0)) {
    throw new RangeError(`${where}: the file is damaged (shape ${showShape(shape)}); copy or save it again`);
  }
  const chunkBytes = sizeOf(chunk) * DTYPES[dtype].bytes;
  if (chunkBytes > MAX_CHUNK_BYTES) {
    throw new RangeError(
      `${where}: its chunks have ${chunkBytes} bytes; the limit is ${MAX_CHUNK_BYTES}, so save it with smaller ones`,
    );
  }
  const address = call(where, (sought) => {
    const reference = Buffer.from(library.create_object_reference(id, name));
    // Behind an external link, it is an address in another file.
    return sought.size > 0 ? undefined : Number(reference.readBigUInt64LE());
  });
  const position = address && (await inspectHeader(input, where, address, sizeOf(shape) * itemBytes));
  const sizes = (values: readonly number[]): bigint[] | null =>
    rank > 0 ? values.slice(0, rank).map(BigInt) : null;
  const steps = sizes(shape.map(() => 1));

  const read = (corner: readonly number[], out: NDArray): void => {
    const length = out.size * DTYPES[dtype].bytes;
    const at = library._malloc(length);
    if (at === 0)
      throw new RangeError(`${where}: h5wasm has no memory for ${length} bytes; use smaller chunks`);
    try {
      // Where nothing was written and there is no fill value, HDF5 leaves the memory as it is.
      library.HEAPU8.fill(0, at, at + length);
      call(where, () => {
        const status = library.get_dataset_data(id, name, sizes(out.shape), sizes(corner), steps, BigInt(at));
        if (status < 0) throw new Error('its data cannot be read');
      });
      const { buffer } = library.HEAPU8;
      // h5wasm has made everything little-endian but enums.
      decodeInPlace(new Uint8Array(buffer, at, length), {
        ...encoding,
        swapped: encoding.swapped && Boolean(type.enum_type),
      });
      const data = new DTYPES[dtype].Data(buffer, at, out.size);
      convertInto(where, out, new NDArray(dtype, data, out.shape, contiguousStrides(out.shape), 0));
    } finally {
      library._free(at);
    }
  };
  const dataset = { where, fileSize: input.size, dtype, shape, chunk, read, close };
  if (!position) return dataset;
  const rowBytes = sizeOf(shape.slice(1)) * itemBytes;
  return {
    ...dataset,
    readRows: (start, out) =>
      readElements({ ...input, where }, encoding, out, position + start * rowBytes, PARALLEL_READS),
  };
}

export async function openDataset(fn: string, path: FilePath, name: string | undefined): Promise<Dataset> {
  if (name !== undefined && (typeof name !== 'string' || !/^[^\0]+$/.test(name))) {
    throw new TypeError(`${fn}: dataset is ${show(name)}; use a path inside the file, such as 'run/train'`);
  }
  const file = await openFile(fn, path);
  try {
    return await describe(file, findDataset(file, name));
  } catch (error) {
    await file.close();
    throw error;
  }
}
