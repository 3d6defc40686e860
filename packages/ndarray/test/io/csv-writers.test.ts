// Random tables, written as pandas, R and spreadsheets write them.
import fc from 'fast-check';
import * as io from 'ndshare/io';
import { expect, test } from 'vitest';
import { scratch } from './scratch.js';

const RUNS = Number(process.env.CSV_RUNS ?? 150);
const WORDS = ['Chad', 'São Tomé', 'Li, J', 'a;b', 'x|y', 'say "hi"', 'two\nlines', 'C#', "O'Neil", 'A17'];
const NAMES = {
  words: (i) => ['mass', 'unit price', 'größe', 'p, %'][i],
  numbered: (i) => `${i}`,
  years: (i) => `${2020 - 5 * i}`,
};

const value = fc.oneof(
  { arbitrary: fc.integer({ min: -50, max: 999 }), weight: 3 },
  { arbitrary: fc.integer({ min: -99_999, max: 99_999 }).map((n) => n / 100), weight: 3 },
  fc.constant(Number.NaN),
);
const tables = fc.integer({ min: 1, max: 4 }).chain((width) =>
  fc.record({
    names: fc
      .constantFrom(...Object.values(NAMES))
      .map((name) => Array.from({ length: width }, (_, i) => name(i))),
    rows: fc.array(
      fc.record({
        id: fc.constantFrom(...WORDS),
        values: fc.array(value, { minLength: width, maxLength: width }),
      }),
      { minLength: 2, maxLength: 7 },
    ),
    index: fc.constantFrom('none', 'count', 'words'),
    header: fc.boolean(),
    delimiter: fc.constantFrom(',', ';', '\t'),
    variant: fc.boolean(),
  }),
);

const quote = (text) => `"${text.replaceAll('"', '""')}"`;
const ifNeeded = (text, delimiter) => (text.includes(delimiter) || /["\n]/.test(text) ? quote(text) : text);

/** For each program, how it writes text, a missing value, the cell over the index, and what stands above. */
const WRITERS = {
  pandas: ({ delimiter, variant }) => ({
    text: ifNeeded,
    missing: '',
    corner: [variant ? 'id' : ''],
    from: 0,
    delimiter,
  }),
  "R's write.csv": ({ delimiter }) => ({ text: quote, missing: 'NA', corner: ['""'], from: 1, delimiter }),
  "R's write.table": ({ variant }) => ({
    text: quote,
    missing: 'NA',
    corner: [],
    from: 1,
    delimiter: variant ? ' ' : '\t',
  }),
  'a spreadsheet': ({ delimiter, variant, header, names, index }) => {
    const padding = delimiter.repeat(names.length - Number(index === 'none'));
    const above = variant && header && padding ? [`Yearly report${padding}`, padding] : [];
    return {
      text: ifNeeded,
      missing: '',
      corner: ['no'],
      from: 1,
      delimiter,
      above,
      start: '\ufeff',
      end: '\r\n',
    };
  },
};

function write(table, { text, missing, corner, from, delimiter, above = [], start = '', end = '\n' }) {
  const { names, rows, index, header } = table;
  // Nothing tells a lone column of 1,5 from two columns.
  const decimal = delimiter === ';' && (names.length > 1 || header) ? ',' : '.';
  const number = (x) => (Number.isNaN(x) ? missing : String(x).replace('.', decimal));
  const label = ({ id }, i) => ({ none: [], count: [`${i + from}`], words: [id] })[index];
  const nameCells = [...(index === 'none' ? [] : corner), ...names.map((name) => text(name, delimiter))];
  const cells = rows.map((row, i) => [
    ...label(row, i).map((cell) => text(cell, delimiter)),
    ...row.values.map(number),
  ]);
  const lines = [
    ...above,
    ...(header ? [nameCells, ...cells] : cells).map((row) => row.join(delimiter) || '""'),
  ];
  const textColumns = index === 'words' ? [0] : [];
  return {
    content: start + lines.join(end) + end,
    values: rows.map((row, i) => [...(index === 'count' ? [i + from] : []), ...row.values]),
    options: {
      header,
      delimiter,
      decimal,
      skipLines: above.length,
      textColumns,
      emptyRows: 'keep',
      comments: false,
    },
  };
}

const hasValues = ({ names, rows }) =>
  names.every((_, i) => rows.some(({ values }) => !Number.isNaN(values[i])));

test.each(Object.keys(WRITERS))(
  'a table from %s is read rightly, or with a note, or asked about',
  async (writer) => {
    let right = 0;
    const property = fc.asyncProperty(tables.filter(hasValues), async (table) => {
      const { content, values, options } = write(table, WRITERS[writer](table));
      const path = scratch(content);

      const told = await io.loadCsv(path, { ...options, strict: true });
      expect(told.array.toArray(), content).toEqual(values);
      if (table.header) expect(told.columns.slice(-table.names.length)).toEqual(table.names);
      if (table.index === 'words') expect(Object.values(told.text)).toEqual([table.rows.map(({ id }) => id)]);

      const guessed = await io.loadCsv(path).catch((error) => error);
      if (guessed instanceof Error)
        return void expect(guessed.message, content).toMatch(/line \d+.*the \w+ option/s);
      const isRight = JSON.stringify(guessed.array.toArray()) === JSON.stringify(values);
      // The note on a title excuses nothing.
      const notes = guessed.notes.filter(
        (note) => !/^Left out line (1: above|2: blank)/.test(note) || !options.skipLines,
      );
      expect(isRight || notes.length > 0, content).toBe(true);
      const strict = await io.loadCsv(path, { strict: true }).catch((error) => error);
      expect(strict instanceof Error).toBe(guessed.notes.length > 0);
      right += Number(isRight);
    });
    await fc.assert(property, { seed: 1, numRuns: RUNS });
    // A reader that always asked would hold the principle too.
    expect(right / RUNS).toBeGreaterThan(0.65);
  },
);
