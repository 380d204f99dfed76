import { DataFrame, readLibsvm, Vectors, writeLibsvm } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { expectError, plainTable } from '../../../support/library.js';
import { seeded } from '../../../support/random.js';

const vectorsOf = (frame) => frame.toRows().map((row) => row.features.toArray());

describe('readLibsvm', () => {
  test('takes tabs, trailing comments, old Mac line ends and UTF-16', () => {
    const text = '\ufeff1\t1:2\t3:4 # first\r 0 2:inf#second\r';
    for (const input of [text, Buffer.from(text), Buffer.from(text, 'utf16le')]) {
      expect(vectorsOf(readLibsvm(input))).toEqual([
        [2, 0, 4],
        [0, Infinity, 0],
      ]);
    }
  });

  test('counts from 0 when told to', () => {
    expect(vectorsOf(readLibsvm('1 0:5 2:6', { zeroBased: true }))).toEqual([[5, 0, 6]]);
  });

  test('stores no zero, and keeps a huge vector sparse', () => {
    expect(readLibsvm('1 1:0 2000000000:2').toRows()[0].features).toEqual(
      Vectors.sparse(2e9, [2e9 - 1], [2]),
    );
  });

  test('gives the nearest double for numbers of any length', () => {
    const random = seeded(1);
    const digits = (count) => Array.from({ length: count }, () => random.below(10)).join('');
    const texts = [
      '9007199254740993',
      '9007199254740992.5',
      '9007199254740993.000000000001',
      '4.9e-324',
      '1e400',
      '-0',
    ];
    for (let i = 0; i < 20_000; i++) {
      texts.push(
        String(random.normal() * 10 ** (random.below(30) - 15)),
        `${digits(1 + random.below(18))}.${digits(random.below(18))}e${random.below(40) - 25}`,
        // These lie half way between two doubles.
        `${2 ** 52 + random.below(2 ** 30)}.5`,
      );
    }
    const labels = readLibsvm(texts.join('\n')).column('label').toArray();
    expect(texts.filter((text, i) => !Object.is(labels[i], Number(text)))).toEqual([]);
  });

  test.each([
    ['1 0:1', /counts from 0, pass zeroBased/],
    ['1 3:1 2:1', /"2:1" follows index 3/],
    ['1 1:1,5', /"1:1,5" is not a whole index, a colon and a number/],
    ['1 1:0x10', /"1:0x10" is not/],
    ['1 1:1e', /"1:1e" is not/],
    ['1 1:.', /"1:." is not/],
    ['1 7', /"7" is not/],
    ['1 -2:1', /"-2:1" is not/],
    ['1 qid:4 1:1', /query id/],
    ['1 9999999999:1', /beyond the 2147483647 slots/],
    ['1,2 1:1', /its label.*"1,2"/],
  ])('names the line of %s', (line, pattern) => {
    const read = () => readLibsvm(`# note\r\n1 1:1\r\n${line}\r\n`);
    expectError(read, 'MALFORMED_INPUT', /^readLibsvm, line 3: /);
    expectError(read, 'MALFORMED_INPUT', pattern);
  });

  test('refuses what is not a file or an option', () => {
    expectError(() => readLibsvm(7), 'INVALID_ARGUMENT');
    expectError(() => readLibsvm('1', { numFeature: 2 }), 'INVALID_ARGUMENT', /numFeatures/);
  });
});

describe('writeLibsvm', () => {
  const frameOf = (rows, labelType = 'double') =>
    DataFrame.fromRows(rows, { label: labelType, features: 'vector' });

  test('leaves zeros out, but keeps the size', () => {
    const frame = frameOf([
      { label: 1, features: [0, 2.5, 0] },
      { label: 0, features: [1e-5, NaN, 0] },
    ]);
    expect(writeLibsvm(frame)).toBe('1.0 2:2.5\n0.0 1:1.0E-5 2:NaN 3:0.0\n');
    expect(vectorsOf(readLibsvm(writeLibsvm(frame)))).toEqual(vectorsOf(frame));
  });

  test('takes other columns, and a boolean label', () => {
    const frame = DataFrame.fromRows([{ y: true, x: Vectors.sparse(2, [1], [3]) }]);
    expect(writeLibsvm(frame, { labelCol: 'y', featuresCol: 'x' })).toBe('1.0 2:3.0\n');
  });

  test('round-trips a table of many pieces exactly', () => {
    const random = seeded(2);
    const frame = DataFrame.fromColumns({
      label: random.normals(3000),
      features: { size: 4, values: random.normals(12_000) },
    });
    expect(plainTable(readLibsvm(writeLibsvm(frame), { vectorType: 'dense' }))).toEqual(plainTable(frame));
  });

  test('refuses what the format cannot hold', () => {
    const rows = [
      { label: 1, features: [1] },
      { label: null, features: [1] },
    ];
    expectError(() => writeLibsvm(frameOf(rows)), 'NULL_VALUE', /column "label", row 1/);
    expectError(() => writeLibsvm(frameOf([], 'string')), 'WRONG_TYPE', /StringIndexer/);
    expectError(() => writeLibsvm(frameOf([]), { featuresCol: 'label' }), 'WRONG_TYPE', /VectorAssembler/);
    expectError(() => writeLibsvm(frameOf([]), { labelCol: 'y' }), 'MISSING_COLUMN');
  });
});
