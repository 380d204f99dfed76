// Real Spark trains each kind of predictor, and the library must give its scores on unseen rows. Then Spark
// must load what the library writes, invented edge cases included, and score as the library does.
// It needs the build. `--record` also renews the fixture that holds Spark's answers to those cases.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as cinderml from 'cinderml';
import * as io from 'cinderml/io';
import { readSparkModel, writeSparkModel } from 'cinderml/node';
import { parseCases } from '../../support/cases.js';
import { assertSame } from '../../support/compare.js';
import { EDGE_CASES, vectors } from '../../support/predictor-cases.js';
import { checkerFor, SINGLE_ROWS, stringify } from '../../support/predictors.js';
import { seeded } from '../../support/random.js';
import { runWithSpark } from './python.mjs';

const FIXTURE = new URL('../../fixtures/predictors.json', import.meta.url);
const [SIZE, CATEGORIES] = [7, 6];
const SLOTS = { num_attrs: SIZE, attrs: { nominal: [{ idx: 0, num_vals: CATEGORIES }] } };
const TREES = { maxDepth: 4, leafCol: 'leaf', seed: 1 };

/** The estimator, its parameters, and what its features are like. */
const KINDS = [
  ['LogisticRegression', { labelCol: 'two', maxIter: 8, threshold: 0.3, weightCol: 'weight' }],
  ['LogisticRegression', { labelCol: 'two', maxIter: 8, regParam: 0.15, elasticNetParam: 1 }],
  ['LogisticRegression', { labelCol: 'three', maxIter: 8, thresholds: [0.5, 0.2, 0.3] }],
  ['LogisticRegression', { labelCol: 'three', maxIter: 8, regParam: 0.1, elasticNetParam: 1 }],
  ['LinearRegression', { labelCol: 'amount', maxIter: 8, loss: 'huber' }],
  ['LinearSVC', { labelCol: 'two', maxIter: 5, threshold: 0.2 }],
  ['NaiveBayes', { labelCol: 'three' }, Math.abs],
  ['NaiveBayes', { labelCol: 'three', modelType: 'complement' }, Math.abs],
  ['NaiveBayes', { labelCol: 'three', modelType: 'bernoulli' }, (value) => Number(value > 0.2)],
  ['NaiveBayes', { labelCol: 'three', modelType: 'gaussian' }],
  ['KMeans', { k: 5, maxIter: 3, seed: 1 }],
  ['KMeans', { k: 4, maxIter: 3, seed: 1, distanceMeasure: 'cosine' }],
  ['DecisionTreeClassifier', { ...TREES, labelCol: 'three', impurity: 'entropy', weightCol: 'weight' }],
  ['DecisionTreeRegressor', { ...TREES, labelCol: 'amount', varianceCol: 'variance' }],
  ['RandomForestClassifier', { ...TREES, labelCol: 'three', numTrees: 12, thresholds: [0.3, 0.4, 0.3] }],
  ['RandomForestRegressor', { ...TREES, labelCol: 'amount', numTrees: 3 }],
  ['GBTClassifier', { ...TREES, labelCol: 'two', maxIter: 3 }],
  ['GBTRegressor', { ...TREES, labelCol: 'amount', maxIter: 3, lossType: 'absolute' }],
];

const random = seeded(6);

/** A category and then numbers, a third of them 0. Every other vector is sparse. */
function draw(row, adjust) {
  const numbers = Array.from({ length: SIZE - 2 }, () => (random.below(3) ? random.normal() : 0));
  const slots = [random.below(CATEGORIES), ...numbers, 1 + random.uniform()];
  const amount = [2, -1, 0, 3, -2, 1][slots[0]] + 2 * slots[1] - slots[2] + random.normal();
  const values = slots.map(adjust);
  const indices = [...values.keys()].filter((slot) => values[slot] !== 0);
  const features = row % 2 ? values : { size: SIZE, indices, values: indices.map((slot) => values[slot]) };
  return [
    features,
    amount,
    Number(amount > 0),
    Number(amount > -1) + Number(amount > 1.5),
    0.5 + random.uniform(),
  ];
}

function trainingJob([estimator, params, adjust = (value) => value]) {
  const drawRows = (length) => Array.from({ length }, (_, row) => draw(row, adjust));
  const labels = ['amount', 'two', 'three', 'weight'].map((name) => [name, 'double']);
  return {
    name: `${estimator} ${JSON.stringify(params)}`,
    class: estimator,
    params,
    slots: SLOTS,
    training: { schema: [['features', 'vector'], ...labels], rows: drawRows(300) },
    input: vectors(...drawRows(200).map(([features]) => features)),
  };
}

const root = mkdtempSync(join(tmpdir(), 'cinderml-'));
const assertScores = checkerFor(cinderml, io);
let [passed, failed] = [0, 0];

function askSpark(jobs) {
  const [asked, answered] = [join(root, 'jobs.json'), join(root, 'answers.json')];
  writeFileSync(asked, stringify(jobs.map((job) => ({ ...job, singleRows: SINGLE_ROWS }))));
  runWithSpark('predictors.py', [asked, answered]);
  return parseCases(readFileSync(answered, 'utf8'));
}

const readFixture = () => parseCases(readFileSync(FIXTURE, 'utf8'));

/** Spark gives no error code, so its refusal takes the one in the fixture. */
const withCode = (answer, recorded) => ('error' in answer ? { ...answer, code: recorded?.code } : answer);

async function check(name, work) {
  try {
    await work();
    passed++;
  } catch (error) {
    failed++;
    console.log(`FAIL ${name}: ${error.message}`);
  }
}

try {
  const trainings = KINDS.map((kind, i) => ({ ...trainingJob(kind), folder: join(root, `trained-${i}`) }));
  const trained = [];
  for (const [i, answer] of askSpark(trainings).entries()) {
    const { name, folder, input } = trainings[i];
    await check(`${name}, as Spark saved it`, async () => {
      if (answer.failure ?? answer.error) throw new Error(answer.failure ?? answer.error);
      const model = await readSparkModel(folder);
      await assertScores(model, input, answer);
      trained.push({ name, model: JSON.stringify(model), input, before: answer });
    });
  }

  const loadings = [];
  for (const { name, model: json, input, before } of [...EDGE_CASES, ...trained]) {
    const [model, folder] = [cinderml.fromJSON(json), join(root, `written-${loadings.length}`)];
    await writeSparkModel(model, folder);
    loadings.push({ name, model, before, job: { class: model.toJSON().class, folder, input } });
  }
  const earlier = readFixture();
  const answers = askSpark(loadings.map(({ job }) => job)).map((answer, i) =>
    withCode(answer, earlier[loadings[i].name]),
  );
  if (process.argv.includes('--record')) {
    const lines = EDGE_CASES.map(({ name }, i) => `${JSON.stringify(name)}:${stringify(answers[i])}`);
    writeFileSync(FIXTURE, `{\n${lines.join(',\n')}\n}\n`);
  }
  const recorded = readFixture();
  for (const [i, { name, model, before = recorded[name], job }] of loadings.entries()) {
    await check(`${name}, as we wrote it`, async () => {
      await assertScores(model, job.input, answers[i]);
      if (!('error' in before && 'error' in answers[i])) assertSame(answers[i], before);
    });
  }
} finally {
  rmSync(root, { recursive: true });
}
console.log(`predictors: ${passed} passed, ${failed} failed`);
if (failed > 0) process.exitCode = 1;
