// SQL runs in the mode of the Spark that saved it, and keeps that mode through a folder.
import {
  DataFrame,
  OutlierHandler,
  CategoryImputer,
  Pipeline,
  PipelineModel,
  SQLTransformer,
  StringIndexerModel,
} from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { expect, onTestFinished, test, vi } from 'vitest';
import { expectRejection } from '../../../support/rejection.js';
import { savedPipeline, savedStage, textOf } from '../../../support/spark-folders.js';

const statement = 'SELECT *, 1 / x AS y FROM __THIS__';
const savedBy = (sparkVersion, more) =>
  savedStage('feature.SQLTransformer', { statement }, { sparkVersion, ...more });
const modesOf = async (files, options) =>
  (await readSparkModel(files, options)).stages.map((stage) => stage.getAnsi());
const quietly = { onWarning() {} };

test('each stage follows the release that saved it, unless ansi is given', async () => {
  const files = savedPipeline(['2.1.3', '3.5.10', '4.0.0', '10.1.0'].map((version) => savedBy(version)));
  expect(await modesOf(files)).toEqual([false, false, true, true]);
  expect(await modesOf(files, { ansi: true })).toEqual([true, true, true, true]);
  expect(await modesOf(files, { ansi: false })).toEqual([false, false, false, false]);
  expect((await readSparkModel(savedBy('3.5.10'), quietly)).transformRow({ x: 0 })).toEqual({
    x: 0,
    y: null,
  });
});

test("the metadata's own key overrides the release", async () => {
  const marked = (version, ansi) => savedBy(version, { 'spark.sql.ansi.enabled': ansi });
  expect(await modesOf(savedPipeline([marked('3.5.0', true), marked('4.3.0', false)]))).toEqual([
    true,
    false,
  ]);
  await expectRejection(readSparkModel(marked('4.3.0', 'no')), 'INVALID_MODEL', /spark\.sql\.ansi\.enabled/);
  await expectRejection(readSparkModel(savedBy('3.5.0'), { ansi: 'no' }), 'INVALID_ARGUMENT', /ansi/);
});

test('a folder keeps the mode outside the parameters, and writing it warns once', async () => {
  const stages = [false, true, false].map((ansi) => new SQLTransformer({ statement, ansi }));
  const onWarning = vi.fn();
  const files = await writeSparkModel(new PipelineModel({ stages }), { onWarning });
  expect(onWarning.mock.calls).toEqual([
    [{ code: 'ANSI_MODE', message: expect.stringContaining('spark.sql.ansi.enabled=false') }],
  ]);
  for (const bytes of files.values()) expect(textOf(bytes)).not.toContain('"ansi"');
  expect(await modesOf(files)).toEqual([false, true, false]);
  expect(await modesOf(files, { ansi: true })).toEqual([true, true, true]);
});

test('the warning goes to the console by default, and ANSI mode gives none', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  await writeSparkModel(new SQLTransformer({ statement }));
  expect(warn).not.toHaveBeenCalled();
  await writeSparkModel(new SQLTransformer({ statement, ansi: false }));
  expect(warn).toHaveBeenCalledOnce();
  await expectRejection(
    writeSparkModel(new SQLTransformer({ statement }), { onWarning: 1 }),
    'INVALID_ARGUMENT',
    /onWarning/,
  );
});

test('a small decimal finds the label that Spark 3 gave it', async () => {
  const saved = await writeSparkModel(
    StringIndexerModel.fromLabels(['0.50000000', '0E-8', '2.5E-7'], { inputCol: 'x', outputCol: 'index' }),
  );
  const model = await readSparkModel(saved, { schema: { x: 'decimal(14,8)' } });
  expect([0, 2.5e-7, 0.5].map((x) => model.transformRow({ x }).index)).toEqual([1, 2, 0]);
});

test.each([true, false])(
  'the SQL that stands for a cleaning model gives its results with ansi %s',
  async (ansi) => {
    const rows = [1, 2, 2, 3, null, 900, -70].map((x) => ({
      i: x,
      l: x,
      f: x && x / 4,
      s: x && `it's ${x}`,
    }));
    const frame = DataFrame.fromRows(rows, { i: 'int', l: 'bigint', f: 'float', s: 'string' });
    const stages = [
      new CategoryImputer({ inputCols: ['i', 'f', 's'] }),
      new OutlierHandler({ inputCols: ['i', 'l', 'f'], action: 'clip' }),
    ];
    const model = new Pipeline({ stages }).fit(frame);
    const loaded = await readSparkModel(await writeSparkModel(model), { ansi, ...quietly });
    const [ours, theirs] = [model, loaded].map((each) => each.transform(frame));
    expect([theirs.dtypes, theirs.toRows()]).toEqual([ours.dtypes, ours.toRows()]);
  },
);

test('writeSparkModel can be given to map', async () => {
  const stages = [new SQLTransformer({ statement: 'SELECT 1 AS one FROM __THIS__' })];
  const [files] = await Promise.all(stages.map(writeSparkModel));
  expect([...files.keys()]).toEqual(['metadata/part-00000']);
});
