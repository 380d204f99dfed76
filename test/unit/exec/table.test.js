import {
  Bucketizer,
  DataFrame,
  HashingTF,
  IDF,
  Normalizer,
  OneHotEncoder,
  Pipeline,
  PipelineModel,
  SQLTransformer,
  StandardScaler,
  StringIndexer,
  Tokenizer,
  VectorAssembler,
} from 'cinderml';
import { describe, expect, it } from 'vitest';
import { seeded } from '../../support/random.js';

const ROWS = 40_000;
const random = seeded(1);
const word = (count) => `w${random.below(count)}`;
const column = (cell) => Array.from({ length: ROWS }, (_, row) => cell(row));
const frame = DataFrame.fromColumns({
  x: random.normals(ROWS),
  v: { size: 6, values: random.normals(ROWS * 6) },
  lateNull: column((row) => (row > 30_000 && row % 7 === 0 ? null : row % 3)),
  label: column(() => word(40)),
  // Later documents are far longer than the first batch foretells.
  text: column((row) => Array.from({ length: row < 5000 ? 1 : 9 }, () => word(500)).join(' ')),
});
const fit = (...stages) => new Pipeline({ stages }).fit(frame.dropna());
const numeric = fit(
  new VectorAssembler({ inputCols: ['x', 'v'], outputCol: 'raw' }),
  new StandardScaler({ inputCol: 'raw', outputCol: 'scaled', withMean: true }),
  new Normalizer({ inputCol: 'scaled', outputCol: 'unit' }),
  new Bucketizer({ inputCol: 'x', outputCol: 'bucket', splits: [-Infinity, 0, 1, Infinity] }),
);
const sparse = fit(
  new StringIndexer({ inputCol: 'label', outputCol: 'index' }),
  new OneHotEncoder({ inputCols: ['index', 'lateNull'], outputCols: ['hot', 'holed'] }),
  new Tokenizer({ inputCol: 'text', outputCol: 'words' }),
  new HashingTF({ inputCol: 'words', outputCol: 'tf', numFeatures: 64 }),
  new IDF({ inputCol: 'tf', outputCol: 'weights' }),
  new VectorAssembler({ inputCols: ['hot', 'weights', 'x'], outputCol: 'features' }),
);
const dropping = (condition, ...stages) =>
  new PipelineModel({
    stages: [...stages, new SQLTransformer({ statement: `SELECT * FROM __THIS__ WHERE ${condition}` })],
  });

const cellsOf = (table, name) =>
  JSON.stringify(
    table
      .column(name)
      .toArray()
      .map((cell) => cell?.toArray?.() ?? cell),
  );
const flat = (table, name, Kind = Float64Array) =>
  Buffer.from(table.column(name).toMatrix(Kind).values.slice().buffer);
const bytesOf = (array, length = array.length) => Buffer.from(array.slice(0, length).buffer);

describe('select, which runs in batches that reuse memory', () => {
  it.each([
    ['dense vectors and numbers', numeric, ['unit', 'bucket', 'raw', 'label']],
    ['sparse vectors', sparse, ['features', 'weights', 'hot']],
    ['a column whose first null comes late', sparse, ['holed', 'features']],
    ['tokens', sparse, ['words', 'weights']],
    [
      'rows dropped after they are computed',
      dropping('x > 0.5', numeric, sparse),
      ['unit', 'features', 'text'],
    ],
    ['no row left', dropping('x > 99', numeric), ['unit', 'bucket']],
  ])('gives what whole columns give: %s', (_, model, select) => {
    const [whole, batched] = [model.transform(frame), model.transform(frame, { select })];
    // A second run must not reach the first one's result.
    model.transform(frame.limit(5000), { select });
    expect(batched.dtypes).toEqual(whole.select(...select).dtypes);
    for (const name of select) expect(cellsOf(batched, name) === cellsOf(whole, name), name).toBe(true);
  });
});

describe('into', () => {
  it.each([Float64Array, Float32Array])('fills a dirty %o with dense, sparse and null vectors', (Kind) => {
    for (const [model, name] of [
      [numeric, 'unit'],
      [sparse, 'features'],
      [sparse, 'holed'],
      [numeric, 'v'],
    ]) {
      const expected = flat(model.transform(frame), name, Kind);
      const length = expected.length / Kind.BYTES_PER_ELEMENT;
      const array = new Kind(length + 1).fill(7);
      const result = model.transform(frame, { select: [name], into: { [name]: array } });
      expect(bytesOf(array, length).equals(expected), name).toBe(true);
      expect(array[length]).toBe(7);
      expect(result.column(name).get(30_002) === null).toBe(name === 'holed');
    }
  });

  it('gives a table of every column, whose column is a view of the array', () => {
    const into = { unit: new Float64Array(ROWS * 7), bucket: new Float64Array(ROWS) };
    const [result, whole] = [numeric.transform(frame, { into }), numeric.transform(frame)];
    expect(result.dtypes).toEqual(whole.dtypes);
    expect(result.column('unit').toMatrix().values.buffer).toBe(into.unit.buffer);
    expect([...into.bucket]).toEqual(whole.column('bucket').toArray());
    expect(flat(result, 'scaled').equals(flat(whole, 'scaled'))).toBe(true);
  });

  it('fills only the head where rows are dropped, or there are none', () => {
    const model = dropping('x > 0', numeric);
    const unit = new Float64Array(ROWS * 7);
    const kept = model.transform(frame, { into: { unit } }).count();
    expect(bytesOf(unit, kept * 7).equals(flat(model.transform(frame), 'unit'))).toBe(true);
    expect(model.transform(frame.limit(0), { into: { unit } }).count()).toBe(0);
  });

  const array = new Float64Array(ROWS * 7);
  it.each([
    [{ unit: new Float64Array(ROWS) }, 'SIZE_MISMATCH', /rows times 7/],
    [{ unit: [] }, 'INVALID_ARGUMENT', /Float64Array/],
    [{ unti: array }, 'MISSING_COLUMN', /unit/],
    [{ label: array }, 'WRONG_TYPE', /string/],
    [{ bucket: frame.column('x').toTypedArray() }, 'INVALID_ARGUMENT', /shares memory with the column "x"/],
    [{ unit: array, bucket: array.subarray(5) }, 'INVALID_ARGUMENT', /shares memory with the column "unit"/],
  ])('refuses a wrong array, %#', (into, code, message) => {
    expect(() => numeric.transform(frame, { into })).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
  });
});
