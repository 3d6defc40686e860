import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import * as nd from 'ndshare';
import { createPool } from 'ndshare/workers';
import { afterAll, describe, expect, it } from 'vitest';

const pool = createPool({ workers: 3 });
afterAll(() => pool.close());
const kernels = (file) => new URL(`../../../test/fixtures/kernels/${file}`, import.meta.url);
const DTYPES = 'bool int8 int16 int32 int64 uint8 uint16 uint32 uint64 float32 float64'.split(' ');

describe('mapIndexed', () => {
  it('gives each element of any view its own index, and touches nothing else', async () => {
    const axes = fc.array(fc.tuple(fc.integer({ min: 0, max: 7 }), fc.constantFrom(':', '::-1', '1::2')), {
      maxLength: 5,
    });
    const code = (value, index) => index.reduce((sum, i) => 10 * sum + i, value);
    const property = fc.asyncProperty(axes, fc.boolean(), fc.boolean(), async (list, flip, inPlace) => {
      const viewOf = (base) => {
        const view = list.length ? base.slice(...list.map(([, spec]) => spec)) : base;
        return flip ? view.T : view;
      };
      const shape = list.map(([length]) => length);
      const base = nd.arange(shape.reduce((x, y) => x * y, 1)).reshape(shape);
      const expected = base.copy();
      for (const [index, value] of nd.ndenumerate(viewOf(base)))
        viewOf(expected).set(...index, code(value, index));
      const target = inPlace ? base : base.copy();
      await pool.mapIndexed(viewOf(base), code, inPlace ? {} : { out: viewOf(target) });
      expect(target.toArray()).toEqual(expected.toArray());
    });
    await fc.assert(property, { seed: 4, numRuns: 150 });
  });

  it('reads the index in every way that JS allows', async () => {
    const forms = [
      (_, [i, j], by) => by * i + j,
      (_, [i, j, none], by) => by * i + j + (none ?? 0),
      (_, [i, j = 5], by) => by * i + j,
      (_, [i, ...rest], by) => by * i + rest[0],
      (_, { 0: i, 1: j }, by) => by * i + j,
      (...all) => all[2] * all[1][0] + all[1][1],
      (_, index, by) => by * index.reverse()[1] + index[0],
      async (_, [i, j], by) => by * i + (await j),
      (_, [i, j], by) => (j === 1 ? Promise.resolve(by * i + j) : by * i + j),
      function named(_, [i, j]) {
        // biome-ignore lint/complexity/noArguments: the form under test
        return arguments[2] * i + j;
      },
      function recurse(value, [i, j], by) {
        return j > 0 ? 1 + recurse(value, [i, j - 1], by) : by * i;
      },
      {
        method(_, [i, j], by) {
          return by * i + j;
        },
      }.method,
    ];
    for (const kernel of forms) {
      const a = await pool.mapIndexed(nd.zeros([2, 3]), kernel, { args: 10 });
      expect([...a.data], String(kernel)).toEqual([0, 1, 2, 10, 11, 12]);
    }
    const skipped = await pool.mapIndexed(nd.zeros([2, 3]), (_, [, j], by) => by * j, { args: 2 });
    expect([...skipped.data]).toEqual([0, 2, 4, 0, 2, 4]);
  });

  it('converts between dtypes as astype does', async () => {
    for (const from of DTYPES) {
      const a = nd.array([0, 1, -1, 300.5, 2 ** 40 + 3]).astype(from);
      for (const dtype of DTYPES) {
        const out = nd.zeros([5], { dtype });
        expect(await pool.mapIndexed(a, (value) => value, { out })).toBe(out);
        expect(out.toArray(), `${from} to ${dtype}`).toEqual(a.astype(dtype).toArray());
      }
    }
  });

  it('reads an input that overlaps out as if it were copied first', async () => {
    const a = nd.arange(10_000).reshape(100, 100);
    const expected = a.T.copy();
    await pool.mapIndexed(a.T, (value) => value, { out: a });
    expect(a.data).toEqual(expected.data);
  });

  it('changes a typed array in place, shared or not, unless there is an out', async () => {
    for (const buffer of [new ArrayBuffer(16), new SharedArrayBuffer(16)]) {
      const part = new Int32Array(buffer, 4, 2);
      await pool.mapIndexed(part, (_, [i]) => i + 1);
      await pool.mapIndexed(part, () => 9, { out: nd.zeros([2]) });
      expect([...new Int32Array(buffer)]).toEqual([0, 1, 2, 0]);
    }
  });

  it.each([ArrayBuffer, SharedArrayBuffer])('stores as a Uint8ClampedArray does, on %o', async (Memory) => {
    const results = [
      400,
      20,
      -3,
      0.5,
      1.5,
      254.6,
      Number.NaN,
      Number.POSITIVE_INFINITY,
      true,
      2n ** 40n,
      -1n,
    ];
    const expected = Uint8ClampedArray.from(results, Number);
    const fresh = () => new Uint8ClampedArray(new Memory(20), 3, results.length).fill(7);
    for (const kernel of [(_, [i], args) => args[i], async (_, [i], args) => args[i]]) {
      const [inPlace, out, both] = [fresh(), fresh(), fresh()];
      const returned = await pool.mapIndexed(inPlace, kernel, { args: results });
      await pool.mapIndexed(nd.zeros([out.length]), kernel, { args: results, out });
      await pool.mapIndexed(both, kernel, { args: results, out: both });
      for (const each of [returned.data, inPlace, out, both]) expect([...each]).toEqual([...expected]);
    }
    // The same kernel still wraps on plain bytes, which may be the input too.
    const double = (value) => 2 * value;
    const [pixels, bytes] = [Uint8ClampedArray.of(200, 10), Uint8Array.of(200, 10)];
    await pool.mapIndexed(pixels, double, { out: nd.zeros([2], { dtype: 'uint8' }) });
    for (const each of [pixels, bytes]) await pool.mapIndexed(each, double);
    expect([...pixels, ...bytes]).toEqual([255, 20, 144, 20]);
  });

  it('refuses what it cannot write to, and writes nothing', async () => {
    const row = nd.ones([3]);
    const broadcast = nd.fromHandle({ ...row.toHandle(), shape: [2, 3], strides: [0, 1] });
    const double = (value) => 2 * value;
    await expect(pool.mapIndexed(broadcast, double)).rejects.toThrow(/several indices/);
    await expect(pool.mapIndexed(nd.ones([2, 3]), double, { out: broadcast })).rejects.toThrow(/out maps/);
    await expect(pool.mapIndexed(row, double, { out: nd.ones([4]) })).rejects.toThrow(/\[4\].*\[3\]/);
    await expect(pool.mapIndexed(row, double, { out: new Float64Array(3) })).rejects.toThrow(/NDArray/);
    await expect(pool.mapIndexed(row, () => {})).rejects.toThrow(/returned undefined/);
    await expect(pool.mapIndexed(row, () => null)).rejects.toThrow(/returned null/);
    expect(row.toArray()).toEqual([1, 1, 1]);
    const out = await pool.mapIndexed(broadcast, double, { out: nd.zeros([2, 3]) });
    expect([...out.data]).toEqual([2, 2, 2, 2, 2, 2]);
  });
});

describe('forRange', () => {
  it('keeps the class of a Uint8ClampedArray in args and in results', async () => {
    const pixels = new Uint8ClampedArray(new SharedArrayBuffer(1));
    const [copy] = await pool.forRange(1, (_start, _end, args) => args.fill(300).slice(), { args: pixels });
    expect([pixels[0], copy]).toEqual([255, Uint8ClampedArray.of(255)]);
  });

  it('gives the results in order, in the same chunks for any number of workers', async () => {
    expect(await pool.forRange(10, (start, end) => `${start}:${end}`, { chunkSize: 4 })).toEqual([
      '0:4',
      '4:8',
      '8:10',
    ]);
    expect(await pool.forRange(0, () => 1)).toEqual([]);
    expect(await pool.forRange(3, (i) => [null, undefined, 0n][i])).toStrictEqual([null, undefined, 0n]);
    const alone = createPool({ workers: 1 });
    const bounds = await alone.forRange(2 ** 50 + 1, (start, end) => [start, end]);
    expect(bounds.at(-1)[1]).toBe(2 ** 50 + 1);
    expect(await pool.forRange(2 ** 50 + 1, (start, end) => [start, end])).toEqual(bounds);
    await alone.close();
  });

  it('shares arrays anywhere in args and results, and copies the rest when called', async () => {
    const a = nd.zeros([2, 4], { dtype: 'int64' });
    const args = {
      list: [new Map([['row', new Set([a.slice(1, '::-1')])]])],
      text: '"); throw 1; //`',
      when: new Date(5),
    };
    args.self = args;
    const job = pool.forRange(
      1,
      (_start, _end, { self, text, when }) => {
        const [row] = self.list[0].get('row');
        row.set(0, 7n);
        return { row, text, time: when.getTime() };
      },
      { args },
    );
    const { text } = args;
    args.text = 'changed';
    const [result] = await job;
    result.row.set(1, 8n);
    expect(a.slice(1).toArray()).toEqual([0n, 0n, 8n, 7n]);
    expect(result).toMatchObject({ text, time: 5 });
  });

  it('keeps a key named __proto__ as data', async () => {
    const args = Object.assign(JSON.parse('{"__proto__": 1}'), { a: nd.ones([1]) });
    expect(await pool.forRange(1, (_s, _e, sent) => Object.keys(sent), { args })).toEqual([
      ['__proto__', 'a'],
    ]);
  });

  it('names what cannot be sent, and where it is', async () => {
    const run = (args) => pool.forRange(1, () => 0, { args });
    await expect(run({ list: [0, { f() {} }] })).rejects.toThrow('forRange: args.list[1].f is a function');
    await expect(run({ p: Promise.resolve() })).rejects.toThrow(/args\.p is an instance of Promise/);
    await expect(run(Array(9999).fill().reduce(Array.of, 0))).rejects.toThrow(/nested over 500 deep/);
    await expect(pool.forRange(1, () => ({ f() {} }))).rejects.toThrow(/result\.f is a function/);
  });

  it('rejects bad arguments', async () => {
    await expect(pool.forRange(-1, () => 0)).rejects.toThrow(/n is -1/);
    await expect(pool.forRange(5, () => 0, { chunkSize: 0 })).rejects.toThrow(/chunkSize is 0/);
    await expect(pool.forRange(1e12, () => 0, { chunkSize: 1 })).rejects.toThrow(/chunkSize is 1/);
    await expect(pool.forRange(5, () => 0, { chunksize: 1 })).rejects.toThrow(/unknown option 'chunksize'/);
    await expect(pool.forRange(5, () => 0, { signal: {} })).rejects.toThrow(/signal is an object/);
    await expect(pool.forRange(5, '() => 0')).rejects.toThrow(/pass a function/);
    await expect(pool.forRange(5, Math.max)).rejects.toThrow(/built-in or bound/);
  });
});

describe('applyAlongAxis', () => {
  it('matches the inline function', async () => {
    const a = nd.arange(120).reshape(4, 5, 6).slice('::-1, 1:');
    for (const kernel of [(l) => l.get(1), (l) => l.get(0) > 50, (l) => l.slice('::-2'), (l) => [l, l]]) {
      for (const axis of [0, 1, -1]) {
        const [ours, inline] = [
          await pool.applyAlongAxis(a, kernel, { axis }),
          nd.applyAlongAxis(a, kernel, { axis }),
        ];
        expect([ours.dtype, ours.toArray()]).toEqual([inline.dtype, inline.toArray()]);
      }
    }
    const one = await pool.applyAlongAxis([1, 2], async (l, by) => by * l.get(1), { args: 4, dtype: 'int8' });
    expect([one.dtype, one.toArray()]).toEqual(['int8', 8]);
  });

  it.each([1, 7])('names lane %i when its result has another shape', async (bad) => {
    const job = pool.applyAlongAxis(nd.arange(9).reshape(9, 1), (l, at) => (l.get(0) === at ? [1] : 1), {
      args: bad,
    });
    await expect(job).rejects.toMatchObject({ name: 'RangeError', index: [bad] });
  });
});

describe('kernels', () => {
  it('come from modules, which see real NDArrays', async () => {
    const module = kernels('plain.mjs');
    expect((await pool.mapIndexed([1, 2], { module })).toArray()).toEqual([1, 12]);
    for (const url of [fileURLToPath(module), kernels('typed.ts').href]) {
      const sums = await pool.applyAlongAxis(nd.ones([2, 3]), { module: url, export: 'total' });
      expect(sums.toArray()).toEqual([3, 3]);
    }
    expect(await pool.forRange(2, { module: kernels('common.cjs'), export: 'width' })).toEqual([1, 1]);
    await expect(pool.forRange(1, { module, export: 'nope' })).rejects.toThrow(/'nope'.*'total'/);
    await expect(pool.forRange(1, { module: './plain.mjs' })).rejects.toThrow(/import\.meta\.url/);
    await expect(pool.forRange(1, { module: kernels('no.mjs') })).rejects.toMatchObject({
      code: 'ERR_MODULE_NOT_FOUND',
    });
  });

  it('get an error that names a variable from outside', async () => {
    const scale = Math.random();
    await expect(pool.mapIndexed([1], (v) => v * scale)).rejects.toThrow(/uses 'scale'.*args/);
    await expect(pool.forRange(1, () => nd.zeros([1]))).rejects.toThrow(/uses 'zeros'.*module, export/);
  });

  it('get that error for `this` too, but keep a `this` of their own', async () => {
    const owner = {
      scale: 2,
      method(v) {
        return v * this.scale;
      },
      arrow() {
        return (v) => v * this.scale;
      },
    };
    for (const kernel of [owner.method, owner.arrow()])
      await expect(pool.mapIndexed([1], kernel)).rejects.toThrow(/uses 'this'.*args/);
    const own = (v) =>
      ({
        v,
        twice() {
          return 2 * this.v;
        },
      }).twice();
    expect((await pool.mapIndexed([4], own)).toArray()).toEqual([8]);
  });

  it('get errors that name the method and what is at fault', async () => {
    await expect(pool.forRange(1, { module: 'data:text/javascript,(' })).rejects.toMatchObject({
      message: expect.stringMatching(/^forRange: the kernel's module data:.* did not load/),
      cause: { name: 'SyntaxError' },
    });
    await expect(pool.forRange(1, () => ({ f() {} }))).rejects.toThrow(/^forRange: the kernel's result\.f/);
    const args = { where: new URL('file:///a') };
    await expect(pool.forRange(1, () => 1, { args })).rejects.toThrow(/args\.where is an instance of URL/);
    await expect(pool.forRange(1, () => 1, { signl: 1 })).rejects.toThrow(/'signl'.*chunkSize, signal/);
  });

  it('run after a coverage tool has instrumented them', async () => {
    const counted = new Function('v', 'cov_2a().f[0]++; cov_2a().b[1][0]++; cov_2a().s[3]++; return v + 1');
    expect((await pool.mapIndexed([1], counted)).toArray()).toEqual([2]);
  });
});
