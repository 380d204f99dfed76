// Invented models and inputs at the edges of Spark's rules. `fixtures/predictors.json` has Spark's answers.
import { seeded } from './random.js';

export const vectors = (...rows) => ({ schema: [['features', 'vector']], rows: rows.map((row) => [row]) });
export const saved = (name, learnt, params = {}) => ({
  format: 'cinderml',
  version: 1,
  class: name,
  params,
  learnt,
});
const sparse = (size, entries) => ({
  size,
  indices: Object.keys(entries).map(Number),
  values: Object.values(entries),
});

/** A tree from its nodes in preorder: `{feature, threshold}`, `{feature, of, left}`, or a leaf's `{prediction, stats}`. */
export function tree(...nodes) {
  const { length } = nodes.at(-1).stats;
  const each = (name, usual) => nodes.map((node) => node[name] ?? usual);
  return {
    feature: each('feature', -1),
    threshold: each('threshold', 0),
    categorySplits: nodes.flatMap(({ of, left }, node) => (of ? [{ node, numCategories: of, left }] : [])),
    prediction: each('prediction', 0),
    stats: each('stats', Array(length).fill(2)).flat(),
    impurity: each('impurity', 0.5),
    gain: nodes.map((node, i) => (node.feature === undefined ? -1 : 1 / (i + 2))),
    rawCount: each('rawCount', 4),
  };
}
const classLeaf = (...stats) => ({ stats, prediction: stats.indexOf(Math.max(...stats)) });
export const valueLeaf = (value) => ({ prediction: value, stats: [4, 4 * value, 5 * value * value] });

const binomial = {
  numClasses: 2,
  isMultinomial: false,
  coefficients: [1, 0, -2],
  intercepts: [0],
  isSparse: false,
};
const multinomial = {
  numClasses: 3,
  isMultinomial: true,
  coefficients: [1, 0, -2, 1, 0, 0.5, -1, 0, 3],
  intercepts: [0, 0, 0],
  isSparse: false,
};
const line = { coefficients: [1, 0, -2], intercept: 0.5, isSparse: false };
const counts = {
  pi: [0.5, 0.5].map(Math.log),
  theta: [0.2, 0.3, 0.5, 0.5, 0.3, 0.2].map(Math.log),
  sigma: [],
};
const normals = {
  pi: [0.3, 0.7].map(Math.log),
  theta: [1e6, 0, 2, 1e6 + 1, 1, -1],
  sigma: [0.5, 2, 1, 1, 0.25, 3],
};
const centres = { k: 3, centers: [1, 0, 0, 0, 1, 0, 0, 0, -1] };
const classTree = tree(
  { feature: 0, threshold: 1 },
  classLeaf(3, 3, 0),
  { feature: 2, threshold: 0 },
  classLeaf(0, 1, 3),
  classLeaf(0, 5, 0),
);
const emptyLeaf = tree({ feature: 0, threshold: 1 }, classLeaf(0, 0, 0), classLeaf(1, 2, 1));
const valueTree = tree(
  { feature: 0, threshold: 1 },
  valueLeaf(-2),
  { feature: 2, threshold: 0 },
  valueLeaf(1),
  valueLeaf(7),
);
const otherTree = tree({ feature: 1, threshold: -1 }, valueLeaf(400), valueLeaf(4));
const byCategory = (left) => tree({ feature: 1, of: 11, left }, valueLeaf(1), valueLeaf(2));
const classes = (...trees) => ({ numFeatures: 3, numClasses: 3, trees });
const values = (...trees) => ({ numFeatures: 3, trees });
const boosted = { ...values(valueTree, otherTree), treeWeights: [1, 0.5] };

/** A sound model of each class. */
export const MODELS = {
  LogisticRegressionModel: binomial,
  LinearRegressionModel: { ...line, scale: 2 },
  LinearSVCModel: line,
  NaiveBayesModel: counts,
  KMeansModel: centres,
  DecisionTreeClassificationModel: classes(classTree),
  DecisionTreeRegressionModel: values(valueTree),
  RandomForestClassificationModel: classes(classTree, emptyLeaf, tree(classLeaf(1, 1, 1))),
  RandomForestRegressionModel: values(valueTree, otherTree, tree(valueLeaf(3))),
  GBTClassificationModel: boosted,
  GBTRegressionModel: boosted,
};

const finite = [
  [0, 0, 0],
  [1, 5, 0.5],
  [2, -1, 0],
  [1e-17, 0, 0],
  [40, 0, 1],
  [-800, 0, 1],
  sparse(3, {}),
  sparse(3, { 0: 3, 2: 1 }),
];
const EDGES = vectors(
  ...finite,
  [NaN, 0, 0],
  [0, NaN, 1],
  [Infinity, 0, 0],
  [0, -Infinity, 0],
  [0, 0, Infinity],
  sparse(3, { 1: NaN }),
);
const COUNTS = vectors([0, 0, 0], [1, 0, 1], [1, 1, 0], [-0, 0, 1], sparse(3, {}), sparse(3, { 0: 0, 2: 1 }));
const CATEGORIES = vectors(
  ...[0, -0, 1, 2, 8, 9, 10, 11, 1.5, -1, 2 ** 32 + 1, NaN, Infinity].map((x) => [0, x, 0]),
);
const [NO_RAW, NEITHER] = [{ rawPredictionCol: '' }, { rawPredictionCol: '', probabilityCol: '' }];

const cases = [];
function add(label, name, input, params = {}, learnt = MODELS[name]) {
  const details = [label, Object.keys(params).length > 0 && JSON.stringify(params)].filter(Boolean);
  cases.push({ name: [name, ...details].join(', '), model: saved(name, learnt, params), input });
}

for (const name of Object.keys(MODELS)) {
  const input = { NaiveBayesModel: COUNTS, KMeansModel: vectors(...finite, [1, 1, 0], [Infinity, 0, 0]) }[
    name
  ];
  add('edges', name, input ?? EDGES, /Tree|Forest|GBT/.test(name) ? { leafCol: 'leaf' } : {});
  add('longer', name, vectors([1, 0, 1, 1], sparse(9, { 0: 1, 8: 1 })));
  add('shorter', name, vectors([2, 1]));
}

const LOGISTIC = 'LogisticRegressionModel';
for (const outputs of [{}, NO_RAW, NEITHER]) {
  for (const threshold of [0, 0.5, 1]) add('', LOGISTIC, EDGES, { threshold, ...outputs });
  add('multinomial', LOGISTIC, EDGES, { thresholds: [0.5, 0, 0.2], ...outputs }, multinomial);
  add('', 'DecisionTreeClassificationModel', EDGES, { thresholds: [0.9, 0.1, 0], ...outputs });
  add('', 'GBTClassificationModel', EDGES, { thresholds: [1e-9, 1], ...outputs });
}
for (const thresholds of [
  [3, 1],
  [0, 1],
  [1, 0],
])
  add('', LOGISTIC, EDGES, { thresholds });
add('multinomial', LOGISTIC, EDGES, {}, multinomial);
add('multinomial', LOGISTIC, EDGES, NO_RAW, multinomial);
add(
  'multinomial of two',
  LOGISTIC,
  EDGES,
  { threshold: 0.99 },
  { ...multinomial, numClasses: 2, coefficients: [1, 0, 2, 2, 0, 1], intercepts: [0, 1] },
);
add('sparse', LOGISTIC, EDGES, {}, { ...binomial, isSparse: true });
add('sparse multinomial', LOGISTIC, EDGES, {}, { ...multinomial, isSparse: true });
add(
  'one label',
  LOGISTIC,
  vectors(...finite),
  {},
  { ...binomial, coefficients: [0, 0, 0], intercepts: [Infinity] },
);
add('', LOGISTIC, EDGES, { predictionCol: '' });
add('', LOGISTIC, EDGES, { ...NEITHER, predictionCol: '' });
add('null', LOGISTIC, vectors([1, 2, 3], null));
add('taken name', LOGISTIC, EDGES, { probabilityCol: 'features' });
add('sparse', 'LinearRegressionModel', EDGES, {}, { ...line, scale: 1, isSparse: true });
add('', 'LinearSVCModel', EDGES, { threshold: 0.5 });
add('', 'LinearSVCModel', EDGES, { threshold: -1e300, ...NO_RAW });

const BAYES = 'NaiveBayesModel';
for (const modelType of ['multinomial', 'bernoulli', 'complement']) {
  add('', BAYES, COUNTS, { modelType, thresholds: [0.6, 0.4] });
  for (const value of [2, -1, NaN])
    add(`a feature of ${value}`, BAYES, vectors([0, 1, 0], [0, value, 0]), { modelType });
}
const GAUSSIAN = { modelType: 'gaussian' };
add('edges', BAYES, EDGES, GAUSSIAN, normals);
add('far from 0', BAYES, vectors([1e6 + 0.3, 0, 1], sparse(3, { 0: 1e6 + 0.3, 2: 1 })), GAUSSIAN, normals);
add('no variance', BAYES, vectors([1, 0, 2], sparse(3, {}), sparse(3, { 1: 1 })), GAUSSIAN, {
  ...normals,
  sigma: [1, 0, 1, 1, 0, 1],
});
add('longer', BAYES, vectors([1, 0, 1, 1], sparse(9, { 0: 1, 8: 1 })), GAUSSIAN, normals);
add('shorter', BAYES, vectors([1, 0]), GAUSSIAN, normals);

const far = { k: 3, centers: [1e9, 0, 0, 1e9 + 1, 0, 0, 1e9 + 2, 0, 1] };
add(
  'far from 0',
  'KMeansModel',
  vectors(sparse(3, { 0: 1e9 + 0.75 }), sparse(3, { 0: 1e9 + 2, 2: 1 }), [1e9 + 0.25, 0, 0]),
  {},
  far,
);
add('NaN', 'KMeansModel', vectors([0, NaN, 0]));
add('', 'KMeansModel', vectors([1, 1, 0], [-1, 5, 0], sparse(3, { 2: -9 })), { distanceMeasure: 'cosine' });

const TREE = 'DecisionTreeRegressionModel';
for (const left of [
  [0, 9],
  [1, 2, 3, 4, 8],
  [0, 2, 3, 4, 8, 10],
])
  add(`categories ${left}`, TREE, CATEGORIES, {}, values(byCategory(left)));
add('', TREE, EDGES, { varianceCol: 'variance', leafCol: 'leaf', predictionCol: '' });
add('shorter, but long enough', TREE, vectors([0], sparse(2, { 0: 1 })));
add('one leaf', TREE, EDGES, { leafCol: 'leaf' }, values(tree(valueLeaf(3))));
add('taken name', TREE, EDGES, { leafCol: 'prediction' });
add('empty leaf', 'DecisionTreeClassificationModel', EDGES, {}, classes(emptyLeaf));
add('', 'RandomForestClassificationModel', EDGES, { thresholds: [0.1, 0.6, 0.3] });
add('', 'GBTRegressionModel', EDGES, { lossType: 'absolute' });

const random = seeded(8);
const draw = (count) => Array.from({ length: count }, () => Math.round(1000 * random.normal()) / 997);
const stored = (slots) =>
  sparse(slots.length, Object.fromEntries([...slots.entries()].filter(([, x]) => x !== 0)));
const mostlyZeros = (count) => draw(count).map((value, i) => (i % 3 === 1 ? value : 0));
const drawRows = (count, row) => vectors(...Array.from({ length: count }, (_, i) => row(i)));

/** Where Spark adds in a loop of its own, the order of that loop shows in the last bit. */
function addExact(label, name, input, params, learnt) {
  add(`bit for bit, ${label}`, name, input, params, learnt);
  cases.at(-1).isExact = true;
}

const SCORES = { probabilityCol: '' };
const sparseRows = (size) => drawRows(8, () => stored(draw(size).map((value) => Math.max(0, value))));
const classesOf = (count, coefficients, isSparse) => ({
  numClasses: count,
  isMultinomial: true,
  coefficients,
  intercepts: draw(count),
  isSparse,
});
const denseRows = (size) => drawRows(8, () => draw(size));
const wideLine = { coefficients: draw(21), intercept: 0.1, scale: 1, isSparse: false };
addExact('sparse vectors', 'LinearRegressionModel', sparseRows(21), {}, wideLine);
addExact(
  'sparse coefficients',
  'LinearSVCModel',
  denseRows(21),
  {},
  { coefficients: mostlyZeros(21), intercept: 0.1, isSparse: true },
);
addExact('sparse vectors', LOGISTIC, sparseRows(21), SCORES, classesOf(3, draw(63), false));
addExact('sparse by rows', LOGISTIC, denseRows(21), SCORES, classesOf(3, mostlyZeros(63), true));
addExact('sparse by columns', LOGISTIC, denseRows(7), SCORES, classesOf(7, mostlyZeros(49), true));
addExact('sparse vectors', BAYES, sparseRows(21), SCORES, { pi: [-0.3, -1.4], theta: draw(42), sigma: [] });
// The logarithms of these variances are the same in Java and JavaScript.
const spread = {
  pi: [-0.3, -1.4],
  theta: mostlyZeros(24),
  sigma: Array.from({ length: 24 }, (_, i) => (i % 2 ? 5 : 7)),
};
for (const [label, input] of [
  ['dense', denseRows(12)],
  ['sparse', sparseRows(12)],
])
  addExact(label, BAYES, input, { ...GAUSSIAN, ...SCORES }, spread);

// The centres hold the same values in other orders, so they tie for equal values, and for the point between two.
const turned = draw(5);
const tied = {
  k: 5,
  centers: [0, 1, 2, 3, 4].flatMap((i) => [...turned.slice(i), ...turned.slice(0, i), 0.3]),
};
const between = (i) =>
  [0, 1, 2, 3, 4, 5].map(
    (slot) =>
      (tied.centers[(i % 5) * 6 + slot] + tied.centers[(((i % 5) + 1 + Math.floor(i / 5)) % 5) * 6 + slot]) /
      2,
  );
const level = () => [...Array(5).fill(draw(1)[0]), 0];
addExact('dense ties', 'KMeansModel', drawRows(40, level), {}, tied);
addExact(
  'sparse ties',
  'KMeansModel',
  drawRows(40, () => stored(level())),
  {},
  tied,
);
addExact('halfway', 'KMeansModel', drawRows(20, between), {}, tied);

export const EDGE_CASES = cases;
