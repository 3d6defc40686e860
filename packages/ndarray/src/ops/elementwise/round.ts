import { checkInteger } from '../../core/checks.js';
import type { DTypeOf } from '../../core/convert.js';
import { DTYPES } from '../../core/dtype.js';
import type { ArrayInput, NDArray } from '../../core/ndarray.js';
import { runWork } from './define.js';
import { commonDType, scalarArray, toValue } from './operands.js';
import { broadcastView, outOf, prepareAs, prepareCopy, type Work } from './prepare.js';
import type { ElementwiseResult, OutOptions } from './types.js';

/** Options of `round`. */
export interface RoundOptions<Out extends NDArray | undefined = NDArray | undefined> extends OutOptions<Out> {
  /** How many decimal places to keep, from -308 to 308. -1 rounds to tens. By default 0. */
  decimals?: number;
}

export function prepareRound(input: ArrayInput, options: RoundOptions | undefined): Work {
  const out = outOf('round', options, ['decimals', 'out']);
  const decimals = checkInteger('round', 'decimals', options?.decimals ?? 0, -308, 308);
  const a = toValue('round', 'a', input);
  const dtype = commonDType([a]);
  const scale = Number(`1e${Math.abs(decimals)}`);
  if (DTYPES[dtype].kind === 'float') {
    if (decimals === 0) return prepareAs('round', 'rint', dtype, [a], out);
    return prepareAs('round', decimals > 0 ? 'roundFraction' : 'roundTens', dtype, [a, scale], out);
  }
  if (dtype === 'bool' && decimals !== 0) {
    throw new TypeError(`round: decimals is ${decimals} but the array is bool; use astype('int32') first`);
  }
  const work = prepareCopy('round', a, out);
  if (decimals >= 0) return work;
  // Integers are rounded in float64 and converted back, which `out` alone would refuse.
  const [copy] = work.passes.splice(-1);
  const operands = [
    work.out,
    copy.operands[copy.operands.length - 1],
    broadcastView('round', scalarArray('round', scale, 'float64'), work.out.shape),
  ];
  work.passes.push({
    name: 'roundTens',
    type: 'float64',
    dtypes: ['float64', 'float64', 'float64'],
    operands,
  });
  return work;
}

/**
 * The elements rounded to `decimals` places, in their own dtype. Halves go to the even neighbour.
 *
 * @example
 * nd.round([0.5, 1.5, 2.5]); // [0, 2, 2]
 * nd.round([3.14159], { decimals: 2 }); // [3.14]
 */
export function round<A extends ArrayInput, Out extends NDArray | undefined = undefined>(
  a: A,
  options?: RoundOptions<Out>,
): ElementwiseResult<DTypeOf<A>, NoInfer<Out>, A> {
  return runWork(prepareRound(a, options)) as never;
}
