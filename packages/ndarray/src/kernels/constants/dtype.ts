// Compiled kernels take a dtype as its position in DTYPE_NAMES.
import { DTYPE_NAMES } from '../../core/dtype.js';

export const DTYPE_BOOL = DTYPE_NAMES.indexOf('bool');
export const DTYPE_INT8 = DTYPE_NAMES.indexOf('int8');
export const DTYPE_INT16 = DTYPE_NAMES.indexOf('int16');
export const DTYPE_INT32 = DTYPE_NAMES.indexOf('int32');
export const DTYPE_INT64 = DTYPE_NAMES.indexOf('int64');
export const DTYPE_UINT8 = DTYPE_NAMES.indexOf('uint8');
export const DTYPE_UINT16 = DTYPE_NAMES.indexOf('uint16');
export const DTYPE_UINT32 = DTYPE_NAMES.indexOf('uint32');
export const DTYPE_UINT64 = DTYPE_NAMES.indexOf('uint64');
export const DTYPE_FLOAT32 = DTYPE_NAMES.indexOf('float32');
export const DTYPE_FLOAT64 = DTYPE_NAMES.indexOf('float64');
