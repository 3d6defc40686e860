// HDF5's datatypes, as h5py maps them to NumPy's.
import type { Metadata } from 'h5wasm/node';
import { DTYPE_NAMES, DTYPES } from '../../core/dtype.js';
import type { Encoding } from '../elements.js';

/** By HDF5's number for each class of datatype. */
const CLASSES =
  'integer float time string bitfield opaque compound reference enum variable-length array complex'.split(
    ' ',
  );

function kindOf({ type, signed, size, enum_type }: Metadata): string {
  const members = enum_type?.members;
  if (size === 1 && enum_type?.nmembers === 2 && members?.FALSE === 0 && members.TRUE === 1) return 'bool';
  if (CLASSES[type] === 'bitfield') return 'uint';
  if (CLASSES[type] === 'integer' || CLASSES[type] === 'enum') return signed ? 'int' : 'uint';
  return CLASSES[type];
}

/** How the file stores elements of this type. Throws unless they are numbers. */
export function encodingOf(where: string, type: Metadata): Encoding {
  const kind = kindOf(type);
  const bytes = kind === 'float' && type.size === 2 ? 4 : type.size;
  const dtype = DTYPE_NAMES.find((name) => DTYPES[name].kind === kind && DTYPES[name].bytes === bytes);
  if (!dtype) {
    throw new TypeError(
      `${where}: its type is ${kind} of ${type.size} bytes, which is not supported; ` +
        'in h5py, save an array of a bool, integer or float type of up to 64 bits',
    );
  }
  return { dtype, itemBytes: type.size, swapped: !type.littleEndian && type.size > 1 };
}
