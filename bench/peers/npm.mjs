// The npm libraries that compute in f64, each on data that is already in its own table or matrix.
import * as aq from 'arquero';
import { bisectRight, quantile } from 'd3-array';
import { Matrix } from 'ml-matrix';
import { PCA } from 'ml-pca';
import pl from 'nodejs-polars';
import Papa from 'papaparse';
import { inferSchema, initParser } from 'udsv';
import { byFirstAppearance, rowSums } from '../workloads/answers.mjs';
import { totals } from '../workloads/csv.mjs';
import { fitPca } from '../workloads/pca.mjs';

const same = (values) => values;
const matrixOf = ({ values, size }) => Matrix.from1DArray(values.length / size, size, values);
const polarsFrame = (columns) =>
  pl.DataFrame(Object.entries(columns).map(([name, values]) => pl.Series(name, values)));

function columnsOf({ values, size }) {
  const column = (slot) =>
    Float64Array.from({ length: values.length / size }, (_, row) => values[row * size + slot]);
  return Object.fromEntries(Array.from({ length: size }, (_, slot) => [`x${slot}`, column(slot)]));
}

const addColumns = (columns) =>
  Float64Array.from(columns[0], (_, row) => columns.reduce((sum, column) => sum + column[row], 0));

const scaler = {
  'nodejs-polars'(data) {
    const frame = polarsFrame(columnsOf(data));
    const scaled = frame.columns.map((name) => pl.col(name).sub(pl.col(name).mean()).div(pl.col(name).std()));
    return {
      run: () => frame.select(...scaled),
      answer: (result) => addColumns(result.getColumns().map((column) => column.toTypedArray())),
    };
  },
  arquero(data) {
    const table = aq.table(columnsOf(data));
    const names = table.columnNames();
    const scaled = names.map((name) => [name, `(d.${name} - op.mean(d.${name})) / op.stdev(d.${name})`]);
    return {
      run: () => table.derive(Object.fromEntries(scaled)),
      answer: (result) => addColumns(names.map((name) => result.array(name))),
    };
  },
  'ml-matrix'(data) {
    const matrix = matrixOf(data);
    return {
      run() {
        const mean = matrix.mean('column');
        return matrix.clone().subRowVector(mean).divRowVector(matrix.standardDeviation('column', { mean }));
      },
      answer: (result) => rowSums({ size: data.size, values: result.to1DArray() }),
    };
  },
};

const bucketizer = {
  'd3-array': ({ values, splits }) => ({
    run() {
      const found = new Uint16Array(values.length);
      for (let i = 0; i < values.length; i++) found[i] = bisectRight(splits, values[i]) - 1;
      return found;
    },
    answer: same,
  }),
  // It has no search, so comparisons are summed. With many buckets that takes minutes.
  'nodejs-polars'({ values, splits }) {
    if (splits.length > 20) return undefined;
    const frame = polarsFrame({ x: values });
    const above = [...splits.slice(1, -1)].map((split) => pl.col('x').gtEq(split).cast(pl.UInt8));
    const bucket = above.reduce((sum, each) => sum.add(each));
    return { run: () => frame.select(bucket), answer: (result) => result.getColumn('x').toTypedArray() };
  },
};

const tfIdf = {
  'nodejs-polars'({ documents }) {
    const frame = polarsFrame({ text: documents, document: Uint32Array.from(documents.keys()) });
    const idf = pl
      .lit(documents.length + 1)
      .cast(pl.Float64)
      .div(pl.col('count').count().over('term').add(1))
      .log();
    return {
      run: () =>
        frame
          .lazy()
          .select('document', pl.col('text').str.toLowerCase().str.split(' ').alias('term'))
          .explode('term')
          .withColumn(pl.col('term').hash())
          // Its planner takes a hash for text until the hash has been computed.
          .collectSync()
          .lazy()
          .withColumn(pl.col('term').rem(pl.lit(2 ** 18).cast(pl.UInt64)))
          .groupBy(['document', 'term'], false)
          .agg(pl.len().alias('count'))
          .withColumn(pl.col('count').mul(idf).alias('weight'))
          .collectSync(),
      answer: (result) =>
        result
          .groupBy('document')
          .agg(pl.col('weight').sum())
          .sort('document')
          .getColumn('weight')
          .toTypedArray(),
      // Another hash makes other words collide.
      tolerance: 0.15,
    };
  },
};

// All of the rows take it minutes, so its time is a lower bound.
const pca = {
  'ml-pca, on a tenth of the rows'({ k, size, values }) {
    const tenth = { k, size, values: values.subarray(0, values.length / 10) };
    const matrix = matrixOf(tenth);
    return {
      run: () => new PCA(matrix, { method: 'covarianceMatrix' }),
      answer: (model) => model.getExplainedVariance().slice(0, k),
      expected: fitPca(tenth).explainedVariance.values,
    };
  },
};

const indexer = {
  'nodejs-polars'({ labels }) {
    const series = pl.Series('x', labels);
    return {
      run: () => series.cast(pl.Categorical),
      answer: (result) =>
        byFirstAppearance(result.toFrame().select(pl.col('x').toPhysical()).getColumn('x').toArray()),
    };
  },
  arquero({ labels }) {
    const table = aq.table({ x: labels });
    return { run: () => table.groupby('x').groups().keys, answer: byFirstAppearance };
  },
};

/** Libraries differ in which of two neighbouring values they take. */
const NEIGHBOURS = 1e-5;

const quantiles = {
  'nodejs-polars'({ values, probabilities }) {
    const series = pl.Series('x', values);
    return {
      run: () => probabilities.map((each) => series.quantile(each)),
      answer: same,
      tolerance: NEIGHBOURS,
    };
  },
  'd3-array': ({ values, probabilities }) => ({
    run: () => probabilities.map((each) => quantile(values, each)),
    answer: same,
    tolerance: NEIGHBOURS,
  }),
};

const decode = (bytes) => new TextDecoder().decode(bytes);

const csv = {
  'nodejs-polars': ({ bytes }) => ({
    run: () => pl.readCSV(Buffer.from(bytes.buffer)),
    answer: (frame) => totals((name) => frame.getColumn(name).toArray()),
  }),
  udsv: ({ bytes }) => ({
    run() {
      const text = decode(bytes);
      return initParser(inferSchema(text)).typedCols(text);
    },
    answer: (columns) => totals((_, position) => columns[position]),
  }),
  papaparse: ({ bytes }) => ({
    run: () => Papa.parse(decode(bytes), { dynamicTyping: true, skipEmptyLines: true }).data,
    answer: (rows) => totals((_, position) => rows.slice(1).map((row) => row[position])),
  }),
};

/** By a workload's kind. A peer that cannot do the job gives no contender. */
export const NPM_PEERS = { scaler, bucketizer, tfIdf, pca, indexer, quantiles, csv };
