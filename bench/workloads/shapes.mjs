// The same work on data of other shapes, beside the plain loop where that is right for the data.
import { seeded } from '../../test/support/random.js';
import {
  DataFrame,
  Pipeline,
  SQLTransformer,
  StandardScaler,
  StringIndexer,
  Tokenizer,
  VectorAssembler,
} from 'cinderml';
import { csv } from './csv.mjs';
import { indexer } from './indexer.mjs';
import { fitPca } from './pca.mjs';
import { makePipeline, makeRows } from './row.mjs';
import { scale, scaler } from './scaler.mjs';
import { makeDocuments, tfIdf } from './tf-idf.mjs';
import { CYRILLIC } from './words.mjs';

const SMALL_CALLS = 200;
const ROW_CALLS = 5000;

const list = (length, item) => Array.from({ length }, (_, i) => item(i));

function reshaped({ contenders }, title, data, names = ['cinderml', 'plain JS']) {
  return { title, data, contenders: Object.fromEntries(names.map((name) => [name, contenders[name]])) };
}

const alone = (title, data, run) => ({
  title,
  data,
  contenders: { cinderml: (made) => ({ run: () => run(made) }) },
});

/** One call is too short to time, so many are. */
function repeated({ contenders, ...workload }) {
  const repeat = (make) => (data) => {
    const { run, ...rest } = make(data);
    return { ...rest, run: () => Array.from({ length: SMALL_CALLS }, run).at(-1) };
  };
  const entries = Object.entries(contenders).map(([name, make]) => [name, repeat(make)]);
  return { ...workload, calls: SMALL_CALLS, contenders: Object.fromEntries(entries) };
}

function sparseRows(rows, size, stored) {
  const random = seeded(11);
  const band = Math.floor(size / stored);
  return {
    size,
    offsets: Uint32Array.from({ length: rows + 1 }, (_, row) => row * stored),
    indices: Int32Array.from({ length: rows * stored }, (_, i) => (i % stored) * band + random.below(band)),
    values: random.normals(rows * stored),
  };
}

/** `data` gives a model, its rows, and perhaps something to do before each. */
const serving = (title, data) => ({
  ...alone(title, data, ({ model, rows, before }) =>
    rows.map((row) => {
      before?.();
      return model.transformRow(row);
    }),
  ),
  calls: ROW_CALLS,
});

function withSetter() {
  const [rows, other] = [makeRows(ROW_CALLS), new Tokenizer()];
  const model = makePipeline().fit(DataFrame.fromRows(rows));
  return { model, rows, before: () => other.setInputCol('text') };
}

function withFractions() {
  const [random, inputCols] = [seeded(13), list(8, (i) => `c${i}`)];
  const columns = (make) => Object.fromEntries(inputCols.map((name) => [name, make()]));
  const stages = [
    new VectorAssembler({ inputCols, outputCol: 'raw' }),
    new StandardScaler({ inputCol: 'raw', outputCol: 'features' }),
  ];
  const whole = columns(() => Int32Array.from({ length: 100 }, () => random.below(100)));
  return {
    model: new Pipeline({ stages }).fit(DataFrame.fromColumns(whole)),
    rows: list(ROW_CALLS, () => columns(() => random.below(200) / 2)),
  };
}

const withKeySets = () => ({
  model: new SQLTransformer({ statement: 'SELECT *, x + 1 AS y FROM __THIS__' }),
  rows: list(ROW_CALLS, (i) => ({ x: i + 0.5, [`key${i % 40}`]: 'text' })),
});

function skippingIndexers(count) {
  const data = () => {
    const [random, names] = [seeded(14), list(count, (i) => `c${i}`)];
    // Each column has a few nulls, so each stage drops rows.
    const label = () => (random.below(1000) === 0 ? null : `label${random.below(20)}`);
    const columns = names.map((name) => [name, list(4000, label)]);
    const stages = names.map(
      (inputCol) => new StringIndexer({ inputCol, outputCol: `${inputCol}Index`, handleInvalid: 'skip' }),
    );
    return { pipeline: new Pipeline({ stages }), frame: DataFrame.fromColumns(Object.fromEntries(columns)) };
  };
  const title = `Fit a Pipeline of ${count} StringIndexers that skip, 4,000 rows`;
  return alone(title, data, ({ pipeline, frame }) => pipeline.fit(frame));
}

export const SHAPES = {
  wide: reshaped(scaler, 'StandardScaler, 1,000 × 16,000', () => scaler.data(1, 16_000)),
  sparse: alone(
    'StandardScaler, 1M sparse rows, 16 of 2^18 slots',
    () => sparseRows(1e6, 2 ** 18, 16),
    scale,
  ),
  widePca: alone(
    'PCA, 500 × 16,000, flat spectrum, k = 2',
    () => ({ k: 2, size: 16_000, values: seeded(12).normals(8e6) }),
    fitPca,
  ),
  longText: reshaped(tfIdf, 'TF-IDF, 100 documents of 100k words', () => makeDocuments(100, 100_000)),
  cyrillicText: reshaped(tfIdf, 'TF-IDF, 100k Cyrillic documents', () => makeDocuments(1e5, 100, CYRILLIC), [
    'cinderml',
  ]),
  cyrillicLabels: reshaped(indexer, 'StringIndexer, 1M Cyrillic strings', () => indexer.data(1, CYRILLIC)),
  cyrillicCsv: reshaped(csv, 'CSV, 800k rows with Cyrillic text', () => csv.data(1, CYRILLIC)),
  smallScaler: repeated(reshaped(scaler, 'StandardScaler, 100 × 16', () => scaler.data(1e-4))),
  smallText: repeated(reshaped(tfIdf, 'TF-IDF, 100 documents', () => makeDocuments(100))),
  smallCsv: repeated(reshaped(csv, 'CSV, 100 rows', () => csv.data(1 / 8000))),
  smallPipeline: repeated(
    alone(
      'Index, one-hot, assemble and scale 100 rows, already fitted',
      () => {
        const frame = DataFrame.fromRows(makeRows(100));
        return { frame, model: makePipeline().fit(frame) };
      },
      ({ frame, model }) => model.transform(frame, { select: ['features'] }),
    ),
  ),
  rowAfterSetter: serving('One row, after a setter on an unrelated stage', withSetter),
  rowFractions: serving('One row, in which 8 whole columns are fractional at random', withFractions),
  rowKeySets: serving('One row, of 40 sets of keys, through SELECT *', withKeySets),
  indexers10: skippingIndexers(10),
  indexers100: skippingIndexers(100),
};
