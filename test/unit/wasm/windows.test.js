// Tables pass through linear memory in windows. Around a window's edge, the kernels must still give what
// the plain JS of the row path gives.
import {
  Bucketizer,
  DataFrame,
  HashingTF,
  IDF,
  MinMaxScaler,
  Normalizer,
  PCA,
  Pipeline,
  StandardScaler,
  Tokenizer,
  VectorAssembler,
  Vectors,
} from 'cinderml';
import { describe, expect, test } from 'vitest';
import { WINDOW_BYTES, WINDOW_DOUBLES } from '../../../bindings/base/ranges.js';
import { assertSame } from '../../support/compare.js';
import { plain } from '../../support/library.js';
import { seeded } from '../../support/random.js';

const columns = { inputCol: 'x', outputCol: 'y' };
const around = (count) => [count - 1, count, count + 1];

function expectRowsAgree(model, frame) {
  const byTable = model.transform(frame).column('y').toArray();
  frame
    .toRows()
    .forEach((row, i) => assertSame(plain(byTable[i]), plain(model.transformRow(row).y), {}, `row ${i}`));
}

function vectorFrame(rows, size, density) {
  const random = seeded(rows + size);
  if (density === 1) return DataFrame.fromColumns({ x: { size, values: random.normals(rows * size) } });
  const vector = () => {
    const indices = Array.from({ length: size }, (_, i) => i).filter(() => random.uniform() < density);
    return Vectors.sparse(size, indices, random.normals(indices.length));
  };
  return DataFrame.fromColumns({ x: Array.from({ length: rows }, vector) });
}

describe.each([
  ...around(WINDOW_DOUBLES / 16).map((rows) => [rows, 16, 1]),
  ...around(Math.floor(WINDOW_DOUBLES / 7)).map((rows) => [rows, 7, 1]),
  ...around(WINDOW_DOUBLES).map((size) => [3, size, 1]),
  [3000, 31, 0.4],
  [WINDOW_DOUBLES + 1, 3, 0.1],
  [3, 2 * WINDOW_DOUBLES, 0.6],
])('%i vectors of size %i and density %f', (rows, size, density) => {
  const frame = vectorFrame(rows, size, density);

  test('fitted statistics are those of a plain two-pass loop', () => {
    const { values } = frame.column('x').toMatrix();
    const slots = Array.from({ length: size }, (_, slot) =>
      Array.from({ length: rows }, (__, row) => values[row * size + slot]),
    );
    const sum = (numbers) => numbers.reduce((total, value) => total + value, 0);
    const means = slots.map((slot) => sum(slot) / rows);
    const deviations = slots.map((slot, i) =>
      Math.sqrt(sum(slot.map((value) => (value - means[i]) ** 2)) / (rows - 1)),
    );
    const scaler = new StandardScaler(columns).fit(frame);
    assertSame(scaler.mean.toArray(), means);
    assertSame(scaler.std.toArray(), deviations);
    const ranges = new MinMaxScaler(columns).fit(frame);
    assertSame(
      ranges.originalMin.toArray(),
      slots.map((slot) => Math.min(...slot)),
      { tolerance: 0 },
    );
    assertSame(
      ranges.originalMax.toArray(),
      slots.map((slot) => Math.max(...slot)),
      { tolerance: 0 },
    );
    assertSame(
      new IDF(columns).fit(frame).docFreq,
      slots.map((slot) => slot.filter((value) => value > 0).length),
    );
  });

  test('every row is transformed as it is alone', () => {
    const estimators = [
      new StandardScaler(columns),
      new StandardScaler({ ...columns, withMean: true }),
      new MinMaxScaler(columns),
      new PCA({ ...columns, k: 2 }),
    ];
    for (const estimator of estimators) expectRowsAgree(estimator.fit(frame), frame);
    for (const p of [1, 2, Infinity]) expectRowsAgree(new Normalizer({ ...columns, p }), frame);
    const wider = DataFrame.fromColumns({ x: frame.column('x'), n: seeded(1).normals(rows) });
    expectRowsAgree(new VectorAssembler({ inputCols: ['n', 'x', 'n'], outputCol: 'y' }), wider);
  });
});

describe('Bucketizer', () => {
  const SPREADS = {
    even: (count) => Array.from({ length: count }, (_, i) => (i - (count >> 1)) / count),
    skewed: (count) => Array.from({ length: count }, (_, i) => 1.01 ** (i * (5000 / count)) - 1),
    huge: (count) => Array.from({ length: count }, (_, i) => ((2 * i) / count - 1) * Number.MAX_VALUE),
    tiny: (count) => Array.from({ length: count }, (_, i) => (i - 2) * Number.MIN_VALUE),
  };

  test.each(
    [2, 12, 13, 254, 255, 256, 65535, 65536].flatMap((buckets) =>
      Object.keys(SPREADS).map((spread) => [buckets, spread]),
    ),
  )('%i buckets, %s', (buckets, spread) => {
    const splits = [-Infinity, ...SPREADS[spread](buckets - 1), Infinity];
    const random = seeded(buckets);
    const nearSplit = () => random.pick(splits) * random.pick([1, 1, 1 - 2 ** -53, 1 + 2 ** -52, -1]);
    const x = new Float64Array(WINDOW_DOUBLES + 1).map(nearSplit);
    x.set([NaN, -0, 0, Infinity, -Infinity]);
    const stage = new Bucketizer({ ...columns, splits, handleInvalid: 'keep' });
    const byRow = Array.from(x, (value) => stage.transformRow({ x: value }).y);
    expect(stage.transform(DataFrame.fromColumns({ x })).column('y').toArray()).toEqual(byRow);
  });
});

describe('Tokenizer and HashingTF', () => {
  const random = seeded(5);
  const WORDS = [
    'a',
    'Be',
    'SEA',
    'deed',
    'Überall',
    'İ',
    'ΟΔΟΣ',
    '日本語',
    '😀',
    '\ufeffx',
    '',
    '\t',
    'a\u00a0b',
    'w'.repeat(70),
  ];
  const sentence = (words) => Array.from({ length: words }, () => random.pick(WORDS)).join(' ');

  test.each([
    ['many short documents', Array.from({ length: 20000 }, () => sentence(random.below(3)))],
    [
      'documents that fill a window',
      around(Math.floor(WINDOW_BYTES / 3)).map((length) => 'ab '.repeat(length).slice(0, length)),
    ],
    [
      'documents longer than a window',
      [
        sentence(5),
        sentence(40000),
        '',
        sentence(9000),
        'x'.repeat(2 * WINDOW_BYTES),
        ' '.repeat(WINDOW_BYTES),
      ],
    ],
  ])('%s', (_, x) => {
    const frame = DataFrame.fromColumns({ x });
    expectRowsAgree(new Tokenizer(columns), frame);
    for (const numFeatures of [1024, 1000]) {
      const stages = [
        new Tokenizer({ inputCol: 'x', outputCol: 'words' }),
        new HashingTF({ inputCol: 'words', outputCol: 'y', numFeatures }),
      ];
      expectRowsAgree(new Pipeline({ stages }).fit(frame), frame);
    }
  });
});
