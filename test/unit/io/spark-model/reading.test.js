// The zips in fixtures/folders hold what the releases of Spark in their names saved.
import { Bucketizer, DataFrame, fromJSON, Pipeline, RFormula, Tokenizer, VectorAssembler } from 'cinderml';
import { readParquet } from 'cinderml/io';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { describe, expect, test } from 'vitest';
import { assertSameTable } from '../../../support/compare.js';
import { expectError, plainRows, plainTable } from '../../../support/library.js';
import { expectRejection } from '../../../support/rejection.js';
import {
  bytesOf,
  classesOf,
  edited,
  filesOf,
  savedPipeline,
  savedStage,
} from '../../../support/spark-folders.js';

const throughJson = (stage) => fromJSON(JSON.stringify(stage));
const recent = (folder) => filesOf('spark-3.5.1', folder);
const featuresOnly = { featuresOnly: true };

describe('a pipeline of Spark 2.1', async () => {
  const release = 'spark-2.1.3';
  const answer = await readParquet([...filesOf(release, 'answer').values()][0]);
  const input = answer.select('text', 'colour', 'size', 'x', 'y');
  const wanted = plainTable(answer);
  const load = () => readSparkModel(filesOf(release, 'fitted'));
  /** This encoder counts the categories in each table, so it serves no row and cannot be written. */
  const withoutCounted = (model) => model.setStages(model.stages.toSpliced(6, 1));

  test('gives its answers, also through JSON and with select', async () => {
    const model = await load();
    assertSameTable(plainTable(model.transform(input)), wanted);
    assertSameTable(plainTable(throughJson(model).transform(input, { select: answer.columns })), wanted);
    expect(model.stages[3].getSeed()).toBe(9007199254740993n);
  });

  test('gives them by row, and after it is written again', async () => {
    const model = withoutCounted(await load());
    const rest = plainTable(answer.drop('counted'));
    const rows = input.toRows().map((row) => model.transformRow(row));
    assertSameTable(plainRows(rows, rest.schema), rest);
    assertSameTable(plainTable((await readSparkModel(await writeSparkModel(model))).transform(input)), rest);
    expect(model.stages[1].indexOf('naïve')).toSatisfy((index) => rows[1].tf.indices.includes(index));
  });

  test('refuses what an encoder with no categories cannot do', async () => {
    const model = await load();
    expectError(
      () => model.transformRow(input.toRows()[0]),
      'UNSUPPORTED',
      /column "size".*fitted OneHotEncoder/,
    );
    await expectRejection(writeSparkModel(model), 'UNSUPPORTED', /^OneHotEncoderModel, stage 6: /);
  });

  test('may be part of a pipeline that is fitted here', async () => {
    const model = new Pipeline({ stages: [await load()] }).fit(input);
    assertSameTable(plainTable(model.transform(input)), wanted);
  });

  test('has an unfitted pipeline that fits', async () => {
    const model = (await readSparkModel(filesOf(release, 'unfitted'))).fit(input);
    const same = ['tf', 'idf', 'counted', 'indexed', 'label'];
    assertSameTable(plainTable(model.transform(input).select(...same)), plainTable(answer.select(...same)));
  });
});

test("Spark 2's encoder gives zeros for a bucket of NaN", async () => {
  const bucketizer = new Bucketizer({
    inputCol: 'x',
    outputCol: 'b',
    splits: [0, 1, 2],
    handleInvalid: 'keep',
  });
  const encoder = savedStage(
    'feature.OneHotEncoder',
    { inputCol: 'b', outputCol: 'v', dropLast: false },
    { sparkVersion: '2.2.0' },
  );
  const model = await readSparkModel(savedPipeline([await writeSparkModel(bucketizer), encoder]));
  expect([1.5, NaN].map((x) => model.transformRow({ x }).v.toArray())).toEqual([
    [0, 1],
    [0, 0],
  ]);
});

test.each([
  ['2.0.0-cloudera1', 1],
  ['2.4.5-amzn-0', 1],
  ['3.0.0-preview2', 2],
  ['3.5.0-amzn-0', 2],
  ['3.1.2.5.0-87863409', 2],
  ['10.0', 2],
])('version %s has hash %i', async (sparkVersion, hash) => {
  const stage = await readSparkModel(savedStage('feature.HashingTF', {}, { sparkVersion }));
  expect(stage.getHashFuncVersion()).toBe(hash);
});

test('a saved default counts only where it differs and has a meaning', async () => {
  const read = (...saved) => readSparkModel(savedStage(...saved));
  const remover = await read(
    'feature.StopWordsRemover',
    {},
    { defaultParamMap: { stopWords: ['x'], caseSensitive: false, later: 1 } },
  );
  expect(remover.toJSON().params).toEqual({ stopWords: ['x'] });
  const several = { inputCols: ['a'], outputCols: ['b'], numBucketsArray: [3] };
  const old = await read(
    'feature.QuantileDiscretizer',
    { ...several, numBuckets: 2, outputCol: 'other__output' },
    { sparkVersion: '2.3.0' },
  );
  expect(old.toJSON().params).toEqual(several);
  expect(classesOf(await read('feature.OneHotEncoderEstimator', {}, { sparkVersion: '2.3.0' }))).toBe(
    'OneHotEncoder',
  );
  const scalingVec = { type: 0, size: 2, indices: [1], values: [5] };
  expect((await read('feature.ElementwiseProduct', { scalingVec })).getScalingVec().toArray()).toEqual([
    0, 5,
  ]);
  await expectRejection(
    read('feature.NGram', { later: 1 }),
    'UNSUPPORTED',
    /part-00000 \(NGram\): .*"later"/,
  );
});

test.each(['cross-validated', 'split'])('a %s model gives its best', async (folder) => {
  expect(classesOf(await readSparkModel(recent(folder)))).toEqual([
    'VectorAssembler',
    'LinearRegressionModel',
  ]);
  const byPython = edited(recent(folder), /^metadata/, 'org.apache.spark.ml.tuning', 'pyspark.ml.tuning');
  expect(classesOf(await readSparkModel(savedPipeline([byPython]), featuresOnly))).toEqual([
    ['VectorAssembler'],
  ]);
});

describe('stages that are not supported', () => {
  test('are refused by class and position', async () => {
    const pattern = /IsotonicRegressionModel, stage 1 of stage 1, is not supported. Pass featuresOnly/;
    await expectRejection(readSparkModel(recent('python')), 'UNSUPPORTED', pattern);
    const custom = savedPipeline([savedStage('feature.NGram', {}), savedStage('com.example.Tokenizer', {})]);
    await expectRejection(
      readSparkModel(custom, featuresOnly),
      'UNSUPPORTED',
      /com.example.Tokenizer, stage 1,/,
    );
    const grouping = savedStage('feature.SQLTransformer', { statement: 'SELECT a FROM __THIS__ GROUP BY a' });
    await expectRejection(
      readSparkModel(savedPipeline([grouping])),
      'UNSUPPORTED',
      /SQLTransformer, stage 0.*GROUP BY/,
    );
  });

  test("include those in Python, whatever their metadata's numbers", async () => {
    const saved = edited(savedStage('__main__.Mine', { fill: 0 }), /meta/, '"fill":0', '"fill":NaN');
    await expectRejection(readSparkModel(saved), 'UNSUPPORTED', /__main__.Mine is not supported/);
  });

  test("include the RDD API's models and our own additions", async () => {
    const rdd = new Map([
      [
        'metadata/part-00000',
        bytesOf('{"class":"org.apache.spark.mllib.feature.Word2VecModel","version":"1.0"}'),
      ],
    ]);
    await expectRejection(readSparkModel(rdd), 'UNSUPPORTED', /RDD API/);
    await expectRejection(readSparkModel(savedStage('feature.CategoryImputer', {})), 'UNSUPPORTED');
  });
});

describe('featuresOnly', () => {
  test('follows a prediction through SQL and a stage in Python', async () => {
    const model = await readSparkModel(recent('python'), featuresOnly);
    expect(classesOf(model)).toEqual(['StringIndexerModel', ['VectorAssembler'], 'Binarizer']);
    expect(Object.keys(model.transformRow({ x: 1, size: 2 }))).toEqual(['x', 'size', 'features', 'positive']);
  });

  test("knows another library's predictor, and the columns that a formula's dot stood for", async () => {
    const formula = new RFormula({ formula: 'y ~ .' }).fit(DataFrame.fromRows([{ y: 1, score: 2 }]));
    const stages = [
      savedStage('ml.dmlc.xgboost4j.scala.spark.XGBoostRegressionModel', { predictionCol: 'score' }),
      await writeSparkModel(formula),
      await writeSparkModel(new VectorAssembler({ inputCols: ['a', 'features'], outputCol: 'all' })),
      savedStage('feature.SQLTransformer', { statement: "SELECT *, 'score' AS score FROM __THIS__" }),
      await writeSparkModel(new Tokenizer({ inputCol: 'score' })),
    ];
    expect(classesOf(await readSparkModel(savedPipeline(stages), featuresOnly))).toEqual([
      'SQLTransformer',
      'Tokenizer',
    ]);
  });

  test('leaves out an unfitted predictor, and may leave nothing', async () => {
    const predictor = savedStage('classification.LogisticRegression', {});
    const stages = [
      savedStage('feature.NGram', {}),
      predictor,
      savedStage('feature.IndexToString', { inputCol: 'prediction' }),
    ];
    const pipeline = await readSparkModel(savedPipeline(stages, 'Pipeline'), featuresOnly);
    expect([pipeline instanceof Pipeline, classesOf(pipeline)]).toEqual([true, ['NGram']]);
    expect(classesOf(await readSparkModel(predictor, featuresOnly))).toEqual([]);
  });
});
