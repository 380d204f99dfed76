import {
  DataFrame,
  fromJSON,
  OneHotEncoder,
  Pipeline,
  PipelineModel,
  StandardScaler,
  StringIndexer,
  VectorAssembler,
} from 'cinderml';
import { seeded } from '../../test/support/random.js';
import { makeWords } from './words.mjs';

const CATEGORIES = { plan: 4, channel: 12, country: 40, product: 150 };
const NUMBERS = ['age', 'income', 'tenure', 'visits', 'spend', 'balance', 'score', 'distance'];
const ROWS = 1000;
const REPEATS = 100;

/** Parsed from JSON, as a request's row would be. */
export function makeRows(count = ROWS) {
  const random = seeded(9);
  const labels = Object.entries(CATEGORIES).map(([name, size]) => [name, makeWords(random, size)]);
  const row = () =>
    Object.fromEntries([
      ...labels.map(([name, words]) => [name, random.pick(words)]),
      ...NUMBERS.map((name) => [name, 50 + 10 * random.normal()]),
    ]);
  return JSON.parse(JSON.stringify(Array.from({ length: count }, row)));
}

export function makePipeline() {
  const names = Object.keys(CATEGORIES);
  const [indices, hot] = ['Index', 'Hot'].map((suffix) => names.map((name) => name + suffix));
  return new Pipeline({
    stages: [
      new StringIndexer({ inputCols: names, outputCols: indices, handleInvalid: 'keep' }),
      new OneHotEncoder({ inputCols: indices, outputCols: hot }),
      new VectorAssembler({ inputCols: [...hot, ...NUMBERS], outputCol: 'raw' }),
      new StandardScaler({ inputCol: 'raw', outputCol: 'features' }),
    ],
  });
}

/** The regression's weights are drawn at random, which makes no difference to the time. */
export function makeModel(rows) {
  const { stages } = makePipeline().fit(DataFrame.fromRows(rows));
  const coefficients = [...seeded(10).normals(stages[3].std.size)].map((weight) => weight / 100);
  const learnt = { numClasses: 2, isMultinomial: false, isSparse: false, coefficients, intercepts: [0.1] };
  const regression = fromJSON({ format: 'cinderml', version: 1, class: 'LogisticRegressionModel', learnt });
  return new PipelineModel({ stages: [...stages, regression] });
}

/** It folds the scaling into the weights, makes no vector, and checks nothing. */
function writeByHand({ stages: [indexer, , , scaler, regression] }) {
  const weights = regression.coefficients.values.map((weight, slot) => weight / scaler.std.values[slot]);
  let slot = 0;
  const [plan, channel, country, product] = indexer.labelsArray.map(
    (labels) => new Map(labels.map((label) => [label, weights[slot++]])),
  );
  const [w, { intercept }] = [Float64Array.from(weights.slice(slot)), regression];
  // prettier-ignore
  return (row) => {
    const margin = intercept +
      (plan.get(row.plan) ?? 0) + (channel.get(row.channel) ?? 0) +
      (country.get(row.country) ?? 0) + (product.get(row.product) ?? 0) +
      w[0] * row.age + w[1] * row.income + w[2] * row.tenure + w[3] * row.visits +
      w[4] * row.spend + w[5] * row.balance + w[6] * row.score + w[7] * row.distance;
    const probability = 1 / (1 + Math.exp(-margin));
    return { probability: { values: [1 - probability, probability] }, prediction: margin > 0 ? 1 : 0 };
  };
}

function scoring(rows, score) {
  return {
    run() {
      const results = new Array(rows.length);
      for (let repeat = 0; repeat < REPEATS; repeat++)
        for (let i = 0; i < rows.length; i++) results[i] = score(rows[i]);
      return results;
    },
    answer: (results) =>
      results.flatMap(({ probability, prediction }) => [...probability.values, prediction]),
  };
}

export const row = {
  kind: 'row',
  title: 'One row: index, one-hot, assemble, scale, logistic regression',
  calls: ROWS * REPEATS,
  reach: { 'written by hand': 0.2 },
  data() {
    const rows = makeRows();
    return { rows, model: makeModel(rows) };
  },
  contenders: {
    cinderml: ({ rows, model }) =>
      scoring(rows, (each) => model.transformRow(each, { select: ['probability', 'prediction'] })),
    'cinderml, every column': ({ rows, model }) => scoring(rows, (each) => model.transformRow(each)),
    'written by hand': ({ rows, model }) => scoring(rows, writeByHand(model)),
  },
};
