// A column of numbers or of lists, written page by page to its place in the array.
import { DTYPES, type DType, isFloat, type TypedArray } from '../../core/dtype.js';
import { NDArray } from '../../core/ndarray.js';
import { gather, valuesAs, vectorOf } from '../../sparse/parts.js';
import { convertInto } from '../elements.js';
import { type Column, typeName } from './columns.js';
import { damaged, decoding, type ParquetFile, type RowGroup } from './footer.js';
import { RowCounter } from './lists.js';
import { type Page, pagesOf } from './pages.js';
import { dtypeOf, indicesOf, numbersOf } from './values.js';

function reaches(values: Float64Array, size: number): boolean {
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) >= size) return true;
  return false;
}

/** Values as wide as their indices take those indices' place, which saves fresh memory for every page. */
function lookUp(dtype: DType, dictionary: TypedArray, indices: Int32Array): TypedArray {
  if (dictionary.BYTES_PER_ELEMENT !== 4) return gather(dtype, dictionary, indices);
  const words = new Int32Array(dictionary.buffer, dictionary.byteOffset, dictionary.length);
  for (let i = 0; i < indices.length; i++) indices[i] = words[indices[i]];
  return new DTYPES[dtype].Data(indices.buffer, 0, indices.length);
}

export class NumberReader {
  /** The elements of `out` that have been written, counted along its rows. */
  private filled = 0;
  private readonly counter: RowCounter;
  hasNulls = false;
  /** Whether a whole number was so large that the float which stands for it may differ. */
  mayHaveRounded = false;

  /** `out` is the column's part of the array: all the rows, and a column for each element of its lists. */
  constructor(
    private readonly file: ParquetFile,
    private readonly where: string,
    readonly column: Column,
    private readonly out: NDArray,
  ) {
    this.counter = new RowCounter(where, column);
  }

  /** Pauses after each page. */
  async *read(group: RowGroup): AsyncGenerator<void> {
    const { file, where, column } = this;
    const dtype = dtypeOf(column.element);
    let dictionary: TypedArray = new Uint8Array();
    for await (const page of pagesOf(file, where, column, group)) {
      const values = decoding(where, () => {
        const indices = indicesOf(page, dictionary.length);
        return indices ? lookUp(dtype, dictionary, indices) : numbersOf(file.library, column.element, page);
      });
      if (page.isDictionary) dictionary = values;
      else this.add(page, vectorOf(dtype, values));
      yield;
    }
    this.counter.endGroup(group);
  }

  private add(page: Page, values: NDArray): void {
    const { out, column } = this;
    this.counter.add(page);
    const isDecimal = typeName(column.element) === 'DECIMAL';
    if (isDecimal || (isFloat(out.dtype) && values.dtype.includes('int'))) {
      const exactBelow = out.dtype === 'float32' ? 2 ** 24 : 2 ** 53;
      this.mayHaveRounded ||= reaches(valuesAs('float64', values.dtype, values.data), exactBelow);
    }
    if (page.definition) this.addWithNulls(page.definition, values);
    else this.addValues(values);
  }

  /** A page may start and end inside a list, so its values are up to three boxes of `out`. */
  private addValues({ dtype, data }: NDArray): void {
    const { out, where } = this;
    const width = out.shape[1];
    if (this.filled + data.length > out.size) throw damaged(where, 'its rows are miscounted');
    for (let done = 0; done < data.length; ) {
      const element = this.filled % width;
      const left = data.length - done;
      const shape =
        element > 0 || left < width
          ? [1, Math.min(left, width - element)]
          : [Math.floor(left / width), width];
      const offset = out.offset + Math.floor(this.filled / width) * out.strides[0] + element;
      const box = new NDArray(out.dtype, out.data, shape, out.strides, offset);
      convertInto(where, box, new NDArray(dtype, data, shape, [width, 1], done));
      done += box.size;
      this.filled += box.size;
    }
  }

  private addWithNulls(definition: Uint8Array, values: NDArray): void {
    const { out, where } = this;
    const { valueLevel, elementLevel } = this.column;
    const width = out.shape[1];
    if (width === 0) return;
    let row = Math.floor(this.filled / width);
    let element = this.filled % width;
    if (!isFloat(out.dtype)) {
      const first = row + Math.floor((element + definition.findIndex((level) => level < valueLevel)) / width);
      throw new RangeError(
        `${where}: row ${first} has a null, which ${out.dtype} cannot hold; use a float dtype`,
      );
    }
    this.hasNulls = true;
    const from = valuesAs(out.dtype, values.dtype, values.data);
    const to = out.data as Float64Array;
    const [stride] = out.strides;
    for (let i = 0, next = 0; i < definition.length; i++) {
      if (row >= out.shape[0]) throw damaged(where, 'its rows are miscounted');
      const at = out.offset + row * stride + element;
      const count = definition[i] < elementLevel ? width : 1;
      if (definition[i] === valueLevel) to[at] = from[next++];
      else for (let j = 0; j < count; j++) to[at + j] = Number.NaN;
      element += count;
      if (element >= width) [row, element] = [row + 1, 0];
    }
    this.filled = row * width + element;
  }
}
