import { readCsv, readCsvStream, readJsonLines, readJsonLinesStream } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { collect } from '../../support/batches.js';
import { expectError } from '../../support/library.js';
import { seeded } from '../../support/random.js';

const cellsOf = (frame) => frame.column('d').toArray();
const csvOf = (texts) => `i,d\n${texts.map((text, i) => `${i},${text}\n`).join('')}`;
const jsonOf = (texts) => texts.map((text, i) => `{"i":${i},"d":${text}}\n`).join('');

describe.each([
  ['CSV', csvOf, readCsv, readCsvStream, { header: true, decimal: '.' }, 'MALFORMED_INPUT'],
  ['JSON', jsonOf, readJsonLines, readJsonLinesStream, {}, 'WRONG_TYPE'],
])('a decimal that is declared for %s', (_, textOf, read, readStream, own, code) => {
  const options = { ...own, types: { d: 'decimal(4,2)' } };

  test('is rounded as Spark 4.3 rounds it', async () => {
    const answers = [
      ['1.005', 1.01],
      ['1.004999999999999999999', 1],
      ['-1.005', -1.01],
      ['2.675', 2.68],
      ['-0', 0],
      ['-0.001', 0],
      ['99.994', 99.99],
      ['1e1', 10],
      ['1.5E-2', 0.02],
      ['1e-400', 0],
      ['"1.5"', 1.5],
      ['""', null],
    ];
    const text = textOf(answers.map(([written]) => written));
    const batches = await collect(readStream(text, { ...options, batchBytes: 8 }));
    for (const frames of [[read(text, options)], batches]) {
      expect(frames.flatMap(cellsOf)).toEqual(answers.map(([, cell]) => cell));
      for (const { table } of frames)
        expect(table.field('d')).toEqual({ name: 'd', type: 'double', logicalType: 'decimal(4,2)' });
    }
  });

  test.each(['99.995', '-100', '1e400', 'NaN', 'true'])('does not hold %s', (written) => {
    const text = textOf(['1', written, '2']);
    expectError(() => read(text, options), code, /"d", line [23]: .*decimal\(4,2\)/);
    expect(cellsOf(read(text, { ...options, mode: 'DROPMALFORMED' }))).toEqual([1, 2]);
  });

  test('is the double nearest to its rounded digits', () => {
    const random = seeded(5);
    const digits = (count) => Array.from({ length: count }, () => random.pick('0044599991')).join('');
    for (const scale of [0, 2, 9, 18, 25]) {
      const parts = Array.from({ length: 300 }, () => [BigInt(digits(random.below(12))), digits(30)]);
      const expected = parts.map(([whole, fraction]) => {
        const unscaled = BigInt(whole + fraction.slice(0, scale)) + BigInt(fraction[scale] >= '5');
        return Number(`${unscaled}e-${scale}`);
      });
      const text = textOf(parts.map((each) => each.join('.')));
      expect(cellsOf(read(text, { ...own, types: { d: `decimal(38,${scale})` } }))).toEqual(expected);
    }
  });
});

test('a decimal in CSV may have either mark, and is null if it overflows under PERMISSIVE', () => {
  const options = { types: { d: 'decimal(6,2)' }, mode: 'PERMISSIVE' };
  const frame = readCsv('i;d\n1;1.000,005\n2;10.000\n3;1,005\n4;1.234\n', options);
  expect(cellsOf(frame)).toEqual([1000.01, null, 1.01, 1234]);
});
