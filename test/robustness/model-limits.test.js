// What a saved model may ask for, in JSON and in a Spark folder.
import { DataFrame, fromJSON, NGram, Pipeline, PipelineModel, setLimits } from 'cinderml';
import { readSparkModel, writeSparkModel, zipSparkModel } from 'cinderml/spark';
import { gzipSync } from 'fflate';
import { afterEach, describe, expect, test } from 'vitest';
import { expectError } from '../support/library.js';
import { MODELS, saved, tree, valueLeaf } from '../support/predictor-cases.js';
import { expectRejection } from '../support/rejection.js';
import { bytesOf, savedPipeline, savedStage, under } from '../support/spark-folders.js';

const usual = setLimits({});
afterEach(() => setLimits(usual));

/** `load` must pass with the limit at `amount`, and be refused with it one lower. */
async function expectBound(name, amount, load, place = '') {
  setLimits({ [name]: amount });
  await load();
  setLimits({ [name]: amount - 1 });
  await expectRejection(
    (async () => load())(),
    'TOO_LARGE',
    new RegExp(`^${place}.*setLimits\\({ ${name} }`),
  );
}

const filled = (length) => ({ $filled: { length, fill: 0, indices: [], values: [] } });
const pipelineOf = (stages) => saved('PipelineModel', undefined, { stages });
const nested = (depth, inner, wrap) => (depth === 0 ? inner : wrap(nested(depth - 1, inner, wrap)));
const sparseLine = (size) =>
  saved('LinearSVCModel', { coefficients: filled(size), intercept: 0, isSparse: true });
const treeWith = (split) =>
  saved('DecisionTreeRegressionModel', { numFeatures: -1, trees: [tree(split, valueLeaf(0), valueLeaf(1))] });

describe('JSON', () => {
  test('nests pipelines, and values, up to the limit', async () => {
    const json = nested(5, saved('NGram'), (stage) => pipelineOf([stage]));
    await expectBound('nesting', 5, () => fromJSON(json));
    await expectBound('nesting', 3, () =>
      fromJSON(saved('Bucketizer', undefined, { splitsArray: [[0, 1, 2]] })),
    );
  });

  test('has its filled arrays counted together', () =>
    expectBound('allocationBytes', 3 * 8000, () => fromJSON(pipelineOf(Array(3).fill(sparseLine(1000))))));

  test('has a vector held to vectorSize, and a matrix row by row', async () => {
    await expectBound('vectorSize', 1000, () =>
      fromJSON(saved('MaxAbsScalerModel', { maxAbs: filled(1000) })),
    );
    await expectBound('vectorSize', 250, () =>
      fromJSON(saved('KMeansModel', { k: 4, centers: filled(1000) })),
    );
  });

  test('cannot put a filled array where another list belongs', () => {
    const json = saved('StringIndexerModel', { labelsArray: filled(2 ** 28) });
    expectError(() => fromJSON(json), 'INVALID_MODEL', /labelsArray/);
  });

  test("has its trees' slots and categories counted", async () => {
    await expectBound('vectorSize', 1000, () => fromJSON(treeWith({ feature: 999 })));
    const wide = treeWith({ feature: 0, of: 8000, left: [1] });
    await expectBound('allocationBytes', 2 * 1008, () => fromJSON(pipelineOf([wide, wide])));
  });
});

test("a table's scores are held to allocationBytes, even for a lone prediction", () => {
  const learnt = { ...MODELS.NaiveBayesModel, pi: filled(300), theta: filled(300) };
  const model = fromJSON(saved('NaiveBayesModel', learnt, { rawPredictionCol: '', probabilityCol: '' }));
  const frame = DataFrame.fromColumns({ features: { size: 1, values: [1, 2] } });
  return expectBound('allocationBytes', 2 * 300 * 8, () => model.transform(frame));
});

describe('a pipeline', () => {
  const deep = (depth) =>
    nested(depth, new NGram({ inputCol: 'x', outputCol: 'y' }), (stage) => new Pipeline({ stages: [stage] }));

  test('is refused as it is made too deep', () => expectBound('nesting', 4, () => deep(4)));

  test('as deep as any limit allows is fitted, saved, loaded and applied', async () => {
    setLimits({ nesting: 500 });
    const model = fromJSON(JSON.stringify(deep(500).fit(DataFrame.fromRows([{ x: ['a'] }]))));
    const loaded = await readSparkModel(await writeSparkModel(model));
    expect(loaded.transformRow({ x: ['a', 'b'] }).y).toEqual(['a b']);
  });

  test.each([Pipeline, PipelineModel])('cannot hold itself', (Class) => {
    const inner = new Class({ stages: [] });
    expectError(() => inner.setStages([new Class({ stages: [inner] })]), 'INVALID_PARAM', /its own stages/);
    expect(inner.stages).toEqual([]);
  });
});

describe('a Spark folder', () => {
  const leaf = savedStage('feature.NGram', {});
  const [[, line]] = leaf;

  test('nests pipelines, tuned models and JSON up to the limit', async () => {
    const tuned = (files) =>
      new Map([...savedStage('tuning.CrossValidatorModel', {}), ...under('bestModel', files)]);
    for (const wrap of [(files) => savedPipeline([files]), tuned])
      await expectBound('nesting', 4, () => readSparkModel(nested(4, leaf, wrap)), '.*/metadata/part-00000');
    const deep = savedStage('feature.NGram', {}, { extra: [[['[[[']]] });
    await expectBound('nesting', 4, () => readSparkModel(deep), 'metadata/part-00000');
  });

  test('expands from a zip up to the limit', () =>
    expectBound('expandedBytes', line.length, () => readSparkModel(zipSparkModel(leaf))));

  test('has its compressed metadata counted together', () => {
    const packed = new Map([['metadata/part-00000.gz', gzipSync(line)]]);
    const files = savedPipeline([packed, packed]);
    return expectBound('expandedBytes', 2 * line.length, () => readSparkModel(files), 'stages/1_uid');
  });

  test('has zstd metadata read without the window that it declares', async () => {
    const block = (size, isLast) => [((size << 3) | isLast) & 255, size >> 5, 0];
    const spaces = Array(2000)
      .fill([...block(1, 0), 32])
      .flat();
    const frame = Uint8Array.of(
      0x28,
      0xb5,
      0x2f,
      0xfd,
      0,
      0xa0,
      ...spaces,
      ...block(line.length, 1),
      ...line,
    );
    const files = new Map([['metadata/part-00000.zst', frame]]);
    await expectBound('expandedBytes', 2000 + line.length, () => readSparkModel(files));
  });

  test('has a sparse vector held to vectorSize', async () => {
    const files = await writeSparkModel(fromJSON(sparseLine(1000)));
    await expectBound('vectorSize', 1000, () => readSparkModel(files), 'data/part-00000');
  });

  test.each([
    ['allocationBytes', sparseLine(100_000)],
    ['allocationBytes', treeWith({ feature: 99_999 })],
    ['expandedBytes', saved('MaxAbsScalerModel', { maxAbs: filled(100_000) })],
  ])('has %s counted over all of its stages', async (name, stage) => {
    const [two, three] = await Promise.all(
      [2, 3].map((count) => writeSparkModel(fromJSON(pipelineOf(Array(count).fill(stage))))),
    );
    setLimits({ [name]: 2_000_000 });
    expect((await readSparkModel(two)).stages).toHaveLength(2);
    await expectRejection(readSparkModel(three), 'TOO_LARGE', /^stages\/2_\w+\/data\/part/);
  });

  test('has its folders counted', () => {
    setLimits({ allocationBytes: 100_000 });
    const files = new Map([...leaf, [`${'a/'.repeat(1000)}b`, bytesOf('')]]);
    return expectRejection(readSparkModel(files), 'TOO_LARGE', /allocationBytes/);
  });
});
