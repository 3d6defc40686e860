// The addons of a clone, by the machine's own compiler.
import { existsSync, rmSync } from 'node:fs';
import { addonFile, probeIsas, supportedIsas } from '../../packages/ndarray/src/kernels/native/addon.js';
import { Addons, PROBE } from './addons.js';
import { compilerCommand, findCompiler } from './compiler.js';
import { isasOf } from './targets.js';

const ADDONS = 'dist/native';
const LABEL = 'the native back end';

/** The instruction sets that this processor runs and `folder` has an addon for, best first. */
export const builtIsas = (folder: string): string[] =>
  supportedIsas(folder).filter((isa) => existsSync(addonFile(folder, isa)));

/** The probe stays, since Windows cannot remove a loaded file. */
function removeAddons(): void {
  for (const isa of Object.keys(isasOf(process))) rmSync(addonFile(ADDONS, isa), { force: true });
}

/** Outside CI, what does not compile is left out. */
function leaveOut(what: string, error: unknown): void {
  if (process.env.CI) throw error;
  console.error(`ndshare: ${what} did not compile and is left out.\n${error}`);
}

/** Builds an addon for each instruction set, or only for the best one of this processor. */
export async function compileNative(thisProcessor: boolean): Promise<void> {
  const compiler = findCompiler();
  if (!compiler) {
    removeAddons();
    console.error(`ndshare: no C++ compiler (${compilerCommand()}), so the native back end is left out.`);
    return;
  }
  const addons = new Addons(compiler, 'build/native', ADDONS);
  const isas = isasOf(compiler.target);
  try {
    await addons.build([PROBE]);
    const wanted = thisProcessor ? probeIsas(ADDONS).slice(0, 1) : Object.keys(isas);
    await addons.build(wanted, LABEL).catch(async (error) => {
      // An old compiler may know all but the dot-product instructions.
      const bases = [...new Set(wanted.map((isa) => isas[isa].base ?? isa))];
      await addons.build(bases);
      for (const isa of wanted.filter((other) => !bases.includes(other)))
        await addons.build([isa]).catch(() => leaveOut(`the addon for ${isa}`, error));
    });
    // An addon of older sources must not serve as the next one down.
    for (const isa of Object.keys(isas)) {
      if (addons.pending([isa]).length > 0) rmSync(addons.file(isa), { force: true });
      else await addons.build([isa]);
    }
  } catch (error) {
    removeAddons();
    leaveOut(LABEL, error);
  }
}
