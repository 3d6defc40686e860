// Finding one data set of an HDF5 file, and reading boxes of it.
import { realpath } from 'node:fs/promises';
import { show } from '../../core/checks.js';
import { DTYPES, type DType } from '../../core/dtype.js';
import { contiguousStrides } from '../../core/layout.js';
import { NDArray } from '../../core/ndarray.js';
import { MAX_RANK, type Shape, showShape, sizeOf } from '../../core/shape.js';
import { convertInto, decodeInPlace } from '../elements.js';
import { type Input, withInput } from '../files.js';
import { type Hdf5Library, hdf5Library } from '../libraries.js';
import { checkPath, type FilePath } from '../path.js';
import { checkBits } from './bits.js';
import { callHdf5 } from './calls.js';
import { encodingOf } from './types.js';

/** h5wasm has 2 GiB, and holds a chunk three times: as stored, inflated, and as read. */
const MAX_CHUNK_BYTES = 512 * 2 ** 20;
const MAX_LISTED = 50;

export interface Dataset {
  readonly where: string;
  readonly fileSize: number;
  readonly dtype: DType;
  readonly shape: Shape;
  /** The box that is decoded as one. It is a single element unless the layout is chunked. */
  readonly chunk: Shape;
  /** Fills `out`, a view of any strides and dtype, with the box of its shape that starts at `corner`. */
  read(corner: readonly number[], out: NDArray): void;
  close(): void;
}

interface OpenFile {
  readonly library: Hdf5Library;
  readonly id: bigint;
  readonly input: Input;
  call<T>(where: string, call: () => T): T;
}

/** The path of the data set that was asked for, or of the only one. */
function findDataset({ input: { where }, library, id, call }: OpenFile, name: string | undefined): string {
  const typeOf = (path: string): number => call(where, () => library.get_type(id, path));
  // A link that leads nowhere, or a path through a data set, names no data set.
  const isDataset = (path: string): boolean => {
    try {
      return typeOf(path) === library.H5G_DATASET;
    } catch {
      return false;
    }
  };
  if (name !== undefined && isDataset(name)) return name;
  const links = call(where, () => library.get_names(id, '/', true));
  // A link that exists but cannot be followed has a better error than "no data set".
  if (name !== undefined && links.includes(name.replace(/^\//, ''))) typeOf(name);
  const names = links.filter(isDataset);
  if (name === undefined && names.length === 1) return names[0];
  const listed = names.slice(0, MAX_LISTED).map((path) => `'${path}'`);
  if (names.length > MAX_LISTED) listed.push(`and ${names.length - MAX_LISTED} more`);
  const fault = name === undefined ? 'dataset is missing' : `there is no data set ${show(name)}`;
  throw new Error(`${where}: ${fault}; the file has ${listed.join(', ') || 'no data sets'}`);
}

async function describe(
  { input, library, id, call }: OpenFile,
  name: string,
): Promise<Omit<Dataset, 'close'>> {
  const where = `${input.where}: data set ${show(name)}`;
  const metadata = call(where, () => library.get_dataset_metadata(id, name));
  if (!metadata.shape) throw new TypeError(`${where}: it is empty, and has no shape; choose another`);
  const rank = metadata.shape.length;
  // As in h5py, elements that are arrays give further axes.
  const inner = metadata.array_type?.shape ?? [];
  const encoding = encodingOf(where, metadata.array_type ?? metadata);
  const reference = call(where, () => Buffer.from(library.create_object_reference(id, name)));
  await checkBits(input, where, Number(reference.readBigUInt64LE()), metadata.size);
  const { dtype } = encoding;
  const shape = [...metadata.shape, ...inner];
  const chunk = [...(metadata.chunks ?? metadata.shape.map(() => 1)), ...inner];
  const isSound = metadata.size === sizeOf(inner) * encoding.itemBytes && shape.length <= MAX_RANK;
  if (!isSound || !Number.isSafeInteger(sizeOf(shape.filter(Boolean))) || chunk.includes(0)) {
    throw new RangeError(`${where}: the file is damaged (shape ${showShape(shape)}); copy or save it again`);
  }
  const chunkBytes = sizeOf(chunk) * DTYPES[dtype].bytes;
  if (chunkBytes > MAX_CHUNK_BYTES) {
    throw new RangeError(
      `${where}: its chunks have ${chunkBytes} bytes; the limit is ${MAX_CHUNK_BYTES}, so save it with smaller ones`,
    );
  }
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
      decodeInPlace(new Uint8Array(buffer, at, length), encoding);
      const data = new DTYPES[dtype].Data(buffer, at, out.size);
      convertInto(where, out, new NDArray(dtype, data, out.shape, contiguousStrides(out.shape), 0));
    } finally {
      library._free(at);
    }
  };
  return { where, fileSize: input.size, dtype, shape, chunk, read };
}

export async function openDataset(fn: string, path: FilePath, name: string | undefined): Promise<Dataset> {
  if (name !== undefined && (typeof name !== 'string' || !/^[^\0]+$/.test(name))) {
    throw new TypeError(`${fn}: dataset is ${show(name)}; use a path inside the file, such as 'run/train'`);
  }
  return withInput(fn, path, async (input) => {
    const library = await hdf5Library(input.where);
    const real = await realpath(checkPath(fn, path));
    const call: OpenFile['call'] = (where, action) => callHdf5(library, where, real, action);
    let id = -1n;
    const close = (): void => {
      if (id >= 0n) call(input.where, () => library.close_file(id));
    };
    try {
      call(input.where, () => {
        id = library.open(real, library.H5F_ACC_RDONLY, false, -1, -1);
        if (id < 0n) throw new Error('it cannot be opened');
      });
      const file = { input, library, id, call };
      return { ...(await describe(file, findDataset(file, name))), close };
    } catch (error) {
      close();
      throw error;
    }
  });
}
