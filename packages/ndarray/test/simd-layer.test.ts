import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const NATIVE = join(import.meta.dirname, '../native');
/** The SIMD layer, and the file that asks the processor what it runs. */
const LAYER = /^(simd\.h$|simd[/\\]|system\.cc$)/;
/** Feature macros, intrinsics with their types and headers, assembly, and a vector type of a file's own. */
const INSTRUCTION_SET =
  /__(AVX|S?SSE|FMA|BMI|ARM|x86|aarch64)|\b_mm\d*_|\b__m(\d|mask)|intrin\.h|arm_\w+\.h|\basm\b|__builtin_(cpu|ia32)|vector_size/;

test('no C++ outside the SIMD layer names an instruction set', () => {
  const files = readdirSync(NATIVE, { recursive: true, encoding: 'utf8' }).filter((f) => /\.(cc|h)$/.test(f));
  const naming = files.filter((file) => INSTRUCTION_SET.test(readFileSync(join(NATIVE, file), 'utf8')));
  expect(naming).toContain('simd.h');
  expect(naming.filter((file) => !LAYER.test(file))).toEqual([]);
});

test('Windows is given each Node-API function that the addon calls', () => {
  const sources = readdirSync(NATIVE).filter((file) => /\.(cc|h)$/.test(file));
  const text = sources.map((file) => readFileSync(join(NATIVE, file), 'utf8')).join('');
  const named = (pattern: RegExp) => new Set([...text.matchAll(pattern)].map(([, name]) => name));
  expect(named(/NDSHARE_IMPORT\((napi_\w+)\)/g)).toEqual(named(/\b(napi_\w+)\((?!\*)/g));
});
