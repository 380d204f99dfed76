// Draws the stages that end a pipeline: an assembler of the columns that can be trained on, and a predictor.
const TREES = { maxDepth: 3, maxBins: 64, leafCol: 'leaf', seed: 1 };

const valuesOf = (cell) =>
  typeof cell === 'number' ? [cell] : cell?.indices ? cell.values : (cell ?? [NaN]);
const isModest = (value) => Math.abs(value) < 1e6;
const isCount = (value) => isModest(value) && value >= 0;

const linear = (d) => ({ maxIter: 4, ...(d.chance(0.4) && { regParam: 0.2, elasticNetParam: 1 }) });

/** The estimator, its parameters, and the values that it takes. The cases take them in turn. */
const PREDICTORS = [
  ['LogisticRegression', linear],
  ['LogisticRegression', (d) => ({ ...linear(d), family: 'multinomial' })],
  ['LinearRegression', linear],
  ['LinearSVC', () => ({ maxIter: 3 })],
  ['NaiveBayes', () => ({}), isCount],
  ['NaiveBayes', () => ({ modelType: 'complement' }), isCount],
  ['NaiveBayes', () => ({ modelType: 'bernoulli' }), (value) => value === 0 || value === 1],
  ['NaiveBayes', () => ({ modelType: 'gaussian' })],
  ['KMeans', (d) => ({ k: d.between(2, 5), maxIter: 2, seed: 1 })],
  ['KMeans', (d) => ({ k: d.between(2, 5), maxIter: 2, seed: 1, distanceMeasure: 'cosine' })],
  ['DecisionTreeClassifier', () => TREES],
  ['DecisionTreeRegressor', () => ({ ...TREES, varianceCol: 'variance' })],
  ['RandomForestClassifier', (d) => ({ ...TREES, numTrees: d.between(2, 12) })],
  ['RandomForestRegressor', (d) => ({ ...TREES, numTrees: d.between(2, 12) })],
  ['GBTClassifier', (d) => ({ ...TREES, maxIter: d.one(2, 3, 9) })],
  ['GBTRegressor', (d) => ({ ...TREES, maxIter: d.one(2, 3, 9) })],
];

/** The names of the columns of numbers or short vectors in which every value of both tables passes. */
function columnsWhere(tables, takes) {
  const passes = (cell) => (cell?.size ?? 0) <= 100 && valuesOf(cell).every(takes);
  return tables[0].schema
    .filter(
      ([, type], i) =>
        /^(double|int|vector)$/.test(type) && tables.every(({ rows }) => rows.every((row) => passes(row[i]))),
    )
    .map(([name]) => name);
}

/** `tables` are the pipeline's results on the training rows and on the rows to score. */
export function drawScoring(d, number, tables) {
  const [name, paramsOf, takes = isModest] = PREDICTORS[number % PREDICTORS.length];
  const usable = columnsWhere(tables, takes);
  if (!usable.includes('target')) return [];
  const inputCols = [...new Set([usable.at(-1), ...d.some(usable, 1, 6)])];
  const stages = [{ class: 'VectorAssembler', params: { inputCols, outputCol: 'assembled' } }];
  const append = (stage, params) =>
    stages.push({ class: stage, params: { inputCol: stages.at(-1).params.outputCol, ...params } });
  // These stages match values that the pipeline's own may not, since here both sides have the same learnt values.
  if (takes === isModest && d.chance(0.3))
    append('PCA', { outputCol: 'projected', k: Math.min(2, inputCols.length) });
  if (takes === isModest && d.chance(0.3))
    append('VectorIndexer', { outputCol: 'indexed', maxCategories: 12, handleInvalid: 'keep' });
  const label = name === 'KMeans' ? {} : { labelCol: 'target' };
  return [
    ...stages,
    { class: name, params: { featuresCol: stages.at(-1).params.outputCol, ...label, ...paramsOf(d) } },
  ];
}
