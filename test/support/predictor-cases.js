// Invented models and inputs at the edges of Spark's rules. `fixtures/predictors.json` has Spark's answers.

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

export const EDGE_CASES = cases;
