// A table, any batching of it, a row and a single vector give identical bits, however the vectors are stored.
import * as cinderml from 'cinderml';
import { describe, expect, test } from 'vitest';
import { WINDOW_DOUBLES } from '../../bindings/base/ranges.js';
import { batchesOf, collect, randomRanges, sliceOf } from '../support/batches.js';
import { plain } from '../support/library.js';
import { MODELS } from '../support/predictor-cases.js';
import { seeded } from '../support/random.js';
import { fitted, sampleOf, SAMPLES } from '../support/stage-samples.js';
import { VECTOR_USES } from '../support/vector-uses.js';
import { tableOf } from '../support/vectors.js';

const { Bucketizer, DataFrame, PipelineModel, SQLTransformer, VectorAssembler, Vectors } = cinderml;

/** More rows than `select` takes in its first batch. */
const LONG = 1031;

/** Sizes and row counts on both sides of each tile. The last two are long enough to fill several windows. */
const SHAPES = [...[1, 2, 3, 4, 5, 7, 8, 9, 16, 32].map((size) => [size, 14 + size]), [33, LONG], [1025, 35]];

const list = (length, item) => Array.from({ length }, (_, i) => item(i));

/** A later stage can tell a stored 0 from none, but not a dense vector from a sparse one that stores every slot. */
function isIdentical(a, b) {
  if (typeof b !== 'object' || b === null) return Object.is(a, b);
  if (b.length !== undefined) return a.length === b.length && b.every((item, i) => isIdentical(a[i], item));
  const isFull = b.values.length === b.size;
  return (
    a.size === b.size && isIdentical(a.values, b.values) && (isFull || isIdentical(a.indices, b.indices))
  );
}

function assertSameCells(actual, expected, path) {
  expect(actual.length, path).toBe(expected.length);
  const row = expected.findIndex((cell, i) => !isIdentical(actual[i], cell));
  if (row >= 0) expect(plain(actual[row]), `item ${row} ${path}`).toStrictEqual(plain(expected[row]));
}

const cellsOf = (tables, name) => tables.flatMap((table) => table.column(name).toArray());

/** The methods that take one vector, each with the column that it answers for. */
function methodsOf(model) {
  const { outputCol, predictionCol, rawPredictionCol, probabilityCol, leafCol } = model.params;
  const columns = {
    transformVector: model.vectorMap() && outputCol,
    predict: predictionCol,
    predictRaw: rawPredictionCol,
    predictProbability: probabilityCol,
    predictLeaf: leafCol,
  };
  return Object.entries(columns).filter(([, name]) => name);
}

function checkInto(model, frame, name, column) {
  const values = column.type === 'vector' ? column.toMatrix().values : column.toTypedArray();
  for (const Kind of [Float64Array, Float32Array]) {
    const into = { [name]: new Kind(values.length).fill(7) };
    model.transform(frame, { select: [name], into });
    assertSameCells(into[name], new Kind(values), `into a ${Kind.name}`);
  }
}

/** Gives the table that every other path agreed with. */
async function checkPaths(model, frame, random) {
  const table = model.transform(frame);
  const count = frame.count();
  const slices = randomRanges(count, random, count / 3).map((range) => sliceOf(frame, ...range));
  const rows = frame.toRows().flatMap((row) => model.transformRow(row) ?? []);
  const paths = {
    'in slices': slices.map((slice) => model.transform(slice)),
    'in a stream': await collect(model.transformStream(batchesOf(frame, count < LONG ? 1 : 101))),
  };
  const added = table.dtypes.filter(([name]) => !frame.columns.includes(name));
  for (const [name, type] of added) {
    const cells = table.column(name).toArray();
    for (const [path, tables] of Object.entries(paths)) assertSameCells(cellsOf(tables, name), cells, path);
    assertSameCells(cellsOf([model.transform(frame, { select: [name] })], name), cells, 'with select');
    assertSameCells(
      rows.map((row) => row[name]),
      cells,
      'as a row',
    );
    if (type === 'double' || (type === 'vector' && cells[0].size <= 2000))
      checkInto(model, frame, name, table.column(name));
  }
  return table;
}

const VALUES = {
  any: (random, row) =>
    row % 5 === 4 && random.below(4) === 0 ? random.pick([NaN, Infinity, -0]) : random.normal(),
  finite: (random) => random.normal(),
  positive: (random) => 0.1 + random.uniform(),
  binary: () => 1,
};

/** Rows store from one slot to all of them, and in every third the values are equal. */
function drawVectors(random, size, count, values) {
  return list(count, (row) => {
    const [share, first, same] = [random.pick([0.1, 0.6, 1]), random.below(size), VALUES[values](random, 0)];
    const indices = list(size, (slot) => slot).filter((slot) => slot === first || random.uniform() < share);
    return Vectors.sparse(
      size,
      indices,
      indices.map(() => (row % 3 ? VALUES[values](random, row) : same)),
    );
  });
}

const dense = (vector) => Vectors.dense(vector.toArray());

const STORAGES = {
  dense: (vectors) => tableOf(vectors.map(dense)),
  sparse: tableOf,
  mixed: (vectors) => tableOf(vectors.map((vector, row) => (row % 4 < 2 ? dense(vector) : vector))),
  float: (vectors) =>
    DataFrame.fromColumns({
      x: { size: vectors[0].size, values: tableOf(vectors).column('x').toMatrix(Float32Array).values },
    }),
};

function modelFor({ make }, size, random) {
  const x = drawVectors(random, size, 24, 'finite');
  return make(size, random, DataFrame.fromColumns({ x, label: list(24, (row) => row % 2) }));
}

test('every stage that maps a vector, and every predictor, has a use', () => {
  const mapping = SAMPLES.filter((sample) => {
    const { stage, frame } = sampleOf(sample, 50);
    return fitted(stage, frame).vectorMap();
  });
  const used = VECTOR_USES.map(({ name }) => name);
  const predictors = Object.keys(cinderml).filter((name) => cinderml[name].prototype?.predict);
  expect(predictors.sort()).toEqual(Object.keys(MODELS).sort());
  expect([...mapping.map(([name]) => name), ...predictors].filter((name) => !used.includes(name))).toEqual(
    [],
  );
  expect(Math.min(...SHAPES.slice(-2).map(([size, count]) => size * count))).toBeGreaterThan(
    2 * WINDOW_DOUBLES,
  );
});

test.each(SAMPLES)('%s, on a long table', async (...sample) => {
  const { stage, frame } = sampleOf(sample, LONG);
  await checkPaths(fitted(stage, frame), frame, seeded(1));
});

const readsNumbers = (sample) => sampleOf(sample, 2).frame.column('x').type === 'double';

test.each(SAMPLES.filter(readsNumbers))(
  '%s, on doubles that are stored as floats or bytes',
  async (...sample) => {
    const { stage, frame } = sampleOf(sample, LONG);
    const wide = frame.withColumnRenamed('x', 'wide').fillna(0);
    const copier = new SQLTransformer({ statement: 'SELECT wide AS x, target FROM __THIS__' });
    const bucketizer = new Bucketizer({
      inputCol: 'wide',
      outputCol: 'x',
      splits: [-Infinity, 0.5, 1.5, Infinity],
    });
    const floats = copier.transform(wide, { into: { x: new Float32Array(LONG) } });
    const bytes = bucketizer.transform(wide, { select: ['x', 'target'] });
    expect([floats, bytes].map((narrow) => narrow.column('x').values.BYTES_PER_ELEMENT)).toEqual([4, 1]);
    await checkPaths(fitted(stage, floats), floats, seeded(1));
    await checkPaths(new PipelineModel({ stages: [bucketizer, fitted(stage, bytes)] }), wide, seeded(1));
  },
);

describe.each(VECTOR_USES)('$name (%#)', (use) => {
  const { least = 1, most = Infinity, values = 'any' } = use;

  test.each(Object.keys(STORAGES))('on %s vectors', async (storage) => {
    for (const [wanted, count] of SHAPES) {
      const [size, random] = [Math.max(least, Math.min(most, wanted)), seeded(wanted)];
      const model = modelFor(use, size, random);
      const frame = STORAGES[storage](drawVectors(random, size, count, values));
      const table = await checkPaths(model, frame, random);
      const vectors = frame.column('x').toArray();
      for (const [method, name] of methodsOf(model))
        assertSameCells(
          vectors.map((x) => model[method](x)),
          table.column(name).toArray(),
          `by ${method}`,
        );
      if (!model.inverseTransform) continue;
      const undone = model.inverseTransform(frame, { inputCol: 'x', outputCol: 'y' }).column('y').toArray();
      assertSameCells(
        vectors.map((x) => model.inverseTransform(x)),
        undone,
        'by inverseTransform',
      );
    }
  });

  test('after an assembler, whose rows are dense or sparse by what they hold', async () => {
    const [size, random] = [Math.min(most, 12), seeded(2)];
    const assembler = new VectorAssembler({ inputCols: ['number', 'part'], outputCol: 'x' });
    const frame = DataFrame.fromColumns({
      number: Uint8Array.from({ length: 2 * LONG }, () => random.below(2)),
      part: drawVectors(random, size - 1, 2 * LONG, values),
    });
    const stages = [assembler, modelFor(use, size, random)];
    const table = await checkPaths(new PipelineModel({ stages }), frame, random);
    const kinds = table
      .column('x')
      .toArray()
      .map((vector) => Array.isArray(plain(vector)));
    expect(new Set(kinds).size).toBe(2);
  });
});
