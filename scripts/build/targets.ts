// The addons that each platform has. native/system.cc detects the same instruction sets.

export interface Isa {
  /** What it has beyond the architecture's baseline, as compilers name it. */
  readonly features: readonly string[];
  /** The instruction set to which this one only adds dot products. They share all other object files. */
  readonly base?: string;
}

/** `platform` and `arch` are Node's names. */
export interface Target {
  readonly platform: string;
  readonly arch: string;
}

const AVX2 = ['avx2', 'fma', 'bmi', 'bmi2', 'popcnt'];
const AVX512 = [...AVX2, 'avx512f', 'avx512bw', 'avx512dq', 'avx512vl'];
const PORTABLE = { portable: { features: [] } };

/**
 * macOS has fewer: it turns AVX-512 on only after its first use, no Mac has AVX-VNNI, and there is no timing
 * to show that i8mm is faster than `sdot` on Apple's cores.
 */
export function isasOf({ platform, arch }: Target): Record<string, Isa> {
  const isMac = platform === 'darwin';
  if (arch === 'x64')
    return {
      ...PORTABLE,
      avx2: { features: AVX2 },
      ...(!isMac && {
        avxvnni: { features: [...AVX2, 'avxvnni'], base: 'avx2' },
        avx512: { features: AVX512 },
        avx512vnni: { features: [...AVX512, 'avx512vnni'], base: 'avx512' },
      }),
    };
  if (arch !== 'arm64' || !(isMac || platform === 'linux')) return PORTABLE;
  return {
    ...PORTABLE,
    dotprod: { features: ['dotprod'], base: 'portable' },
    ...(!isMac && { i8mm: { features: ['dotprod', 'i8mm'], base: 'portable' } }),
  };
}

/** The flags of GCC and Clang that allow `features`. */
export function featureFlags(arch: string, features: readonly string[]): string[] {
  if (arch !== 'arm64') return features.map((feature) => `-m${feature}`);
  return features.length > 0 ? [`-march=${['armv8.2-a', ...features].join('+')}`] : [];
}

export function linkFlags({ platform }: Target): string[] {
  // Signing an app adds a command to the header, and without room it overwrites the first function.
  const mac = ['-undefined', 'dynamic_lookup', '-Wl,-headerpad,0x100'];
  return ['-shared', ...(platform === 'darwin' ? mac : ['-s'])];
}
