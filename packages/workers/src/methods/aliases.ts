import type { aliases } from '../../../ndarray/src/internal.js';
import type { BinaryJob, UnaryJob } from './elementwise.js';

type Names<Name extends keyof typeof aliases, Job> = Record<Name, Job>;

/** The Array API standard's names for elementwise functions. */
export interface AliasMethods
  extends Names<'acos' | 'acosh' | 'asin' | 'asinh' | 'atan' | 'atanh', UnaryJob<'float'>>,
    Names<'atan2', BinaryJob<'float'>>,
    Names<'bitwiseInvert', UnaryJob<'same'>>,
    Names<'pow' | 'remainder' | 'bitwiseLeftShift' | 'bitwiseRightShift', BinaryJob<'number'>> {}
