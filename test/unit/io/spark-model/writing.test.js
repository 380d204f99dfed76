// What writeSparkModel gives. test/oracles/spark/folders.mjs proves that Spark loads it.
import * as cinderml from 'cinderml';
import { readSparkModel, writeSparkModel, zipSparkModel } from 'cinderml/spark';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { allGroups } from '../../../support/cases.js';
import { cleaningCases } from '../../../support/cleaning-cases.js';
import { assertSameTable } from '../../../support/compare.js';
import {
  expectError,
  frameOf,
  pipelineOf,
  plainRows,
  plainTable,
  rowsOf,
  stageOf,
} from '../../../support/library.js';
import { expectRejection } from '../../../support/rejection.js';
import { classesOf, textOf } from '../../../support/spark-folders.js';
import { hasSparkForm, isWritableOnceFitted } from '../../../support/spark-forms.js';

const {
  Bucketizer,
  CategoryImputer,
  DataFrame,
  ElementwiseProduct,
  fromJSON,
  MinHashLSH,
  Pipeline,
  SQLTransformer,
  Tokenizer,
} = cinderml;
const throughSpark = async (stage, options) =>
  readSparkModel(await writeSparkModel(stage, { onWarning() {} }), options);
const metadataOf = async (stage) => textOf((await writeSparkModel(stage)).get('metadata/part-00000'));
const EXACT = { tolerance: 0 };

const runnable = allGroups()
  .map(([name, cases]) => [
    name,
    cases.filter((each) => each.stages && !each.expect.error && isWritableOnceFitted(each)),
  ])
  .filter(([, cases]) => cases.length > 0);

test.each(runnable)('%s: every fitted fixture gives the same table after a round trip', async (_, cases) => {
  for (const { stages, input, apply = input } of cases) {
    const model = pipelineOf(stages).fit(frameOf(input));
    const loaded = await throughSpark(model);
    assertSameTable(
      plainTable(loaded.transform(frameOf(apply))),
      plainTable(model.transform(frameOf(apply))),
      EXACT,
    );
  }
});

test('every unfitted stage keeps its class, uid and parameters', async () => {
  const inEffect = ({ kind, uid, settings }) => [
    kind.name,
    uid,
    Object.entries(kind.params).map(([name, { fallback }]) => settings[name] ?? fallback?.(uid)),
  ];
  const described = runnable.flatMap(([, cases]) => cases.flatMap(({ stages }) => stages));
  for (const stage of described.filter((each) => hasSparkForm(each.class)).map(stageOf))
    expect(inEffect(await throughSpark(stage))).toEqual(inEffect(stage));
});

test('pipelines nest, and may be empty or have more than nine stages', async () => {
  const many = Array.from({ length: 11 }, (_, i) => new Tokenizer({ inputCol: `c${i}` }));
  const pipeline = new Pipeline({ stages: [new Pipeline({ stages: [] }), new Pipeline({ stages: many })] });
  const files = await writeSparkModel(pipeline);
  expect(files.has(`stages/1_${pipeline.stages[1].uid}/stages/02_${many[2].uid}/metadata/part-00000`)).toBe(
    true,
  );
  const loaded = JSON.stringify(await readSparkModel(zipSparkModel(files)));
  expect(loaded.replaceAll(',"resolvesNames":true', '')).toBe(JSON.stringify(pipeline));
});

test('numbers are spelt as Spark needs them', async () => {
  const splits = [-Infinity, -0, 2, 1e21, Infinity];
  expect(await metadataOf(new Bucketizer({ splits }))).toContain('"splits":["-Inf",-0.0,2.0,1e+21,"Inf"]');
  const hasher = new MinHashLSH({ seed: -(2n ** 63n) + 1n, numHashTables: 2 });
  expect(await metadataOf(hasher)).toContain('"seed":-9223372036854775807,"numHashTables":2,');
  expect((await throughSpark(hasher)).getSeed()).toBe(hasher.getSeed());
  expect(await metadataOf(new ElementwiseProduct({ scalingVec: [1, -2.5] }))).toContain(
    '{"type":1,"values":[1.0,-2.5]}',
  );
});

test('text that looks like a number stays text', async () => {
  const labels = ['Inf', 'NaN', '12345678901234567890', '"9007199254740993', '{"$long":"9007199254740993"}'];
  const loaded = await throughSpark(new cinderml.IndexToString({ inputCol: 'Inf', labels }));
  expect([loaded.getInputCol(), loaded.getLabels()]).toEqual(['Inf', labels]);
});

test('a uid cannot reach outside the folder, and still names the default output', async () => {
  const stage = fromJSON({ ...new Tokenizer({ inputCol: 'text' }).toJSON(), uid: '/../../x\\y' });
  const files = await writeSparkModel(new Pipeline({ stages: [stage] }));
  expect([...files.keys()]).toEqual(['metadata/part-00000', 'stages/0________x_y/metadata/part-00000']);
  expect((await readSparkModel(files)).stages[0].getOutputCol()).toBe('/../../x\\y__output');
});

test('an Imputer keeps columns of any name', async () => {
  const names = ['__proto__', 'a.b', '2', '1'];
  const frame = frameOf({
    schema: names.map((name) => [name, 'double']),
    rows: [[1, 2, 3, 4], names.map(() => null)],
  });
  const loaded = await throughSpark(new cinderml.Imputer({ inputCols: names, outputCols: names }).fit(frame));
  expect(plainTable(loaded.transform(frame)).rows[1]).toEqual([1, 2, 3, 4]);
});

test('what is no stage is refused', async () => {
  await expectRejection(writeSparkModel({}), 'INVALID_ARGUMENT', /^writeSparkModel: The stage must be/);
  expectError(() => zipSparkModel(Promise.resolve()), 'INVALID_ARGUMENT', /await writeSparkModel/);
});

describe('cleaning models', () => {
  test.each(cleaningCases)('become the SQL that does the same: $name', async ({ stages, input }) => {
    const model = pipelineOf(stages).fit(frameOf(input));
    const loaded = await throughSpark(model, { schema: input.schema });
    const wanted = plainTable(model.transform(frameOf(input)));
    expect(classesOf(loaded)).toEqual(['SQLTransformer']);
    expect(loaded.stages[0].getStatement().match(/__THIS__|\$\{/g)).toEqual(['__THIS__']);
    assertSameTable(plainTable(loaded.transform(frameOf(input))), wanted, EXACT);
    const rows = rowsOf(input).flatMap((row) => loaded.transformRow(row) ?? []);
    assertSameTable(plainRows(rows, wanted.schema), wanted, EXACT);
  });

  test('are refused by position while unfitted', async () => {
    const inner = new Pipeline({ stages: [new Tokenizer(), new CategoryImputer({ inputCols: ['a'] })] });
    await expectRejection(
      writeSparkModel(new Pipeline({ stages: [inner] })),
      'UNSUPPORTED',
      /^CategoryImputer, stage 1 of stage 0: .*Fit it first/,
    );
  });

  test.each([[['a__THIS__']], [['${x}']], [['a', 'A']]])(
    'are refused for the names %j',
    async (inputCols) => {
      const frame = DataFrame.fromRows([Object.fromEntries(inputCols.map((name) => [name, 'x']))]);
      await expectRejection(
        writeSparkModel(new CategoryImputer({ inputCols }).fit(frame)),
        'UNSUPPORTED',
        /Rename/,
      );
    },
  );

  test('|> SET works in order and in place, and is the only pipe operator', () => {
    const run = (pipe) =>
      new SQLTransformer({ statement: `SELECT * FROM __THIS__ |> ${pipe}` }).transformRow({ a: 1, b: 2 });
    expect(Object.entries(run('SET A = a + 1, b = a * 10 |> SET a = b'))).toEqual([
      ['a', 20],
      ['b', 20],
    ]);
    expectError(() => run('SET c = 1'), 'MISSING_COLUMN');
    expectError(() => run('LIMIT 1'), 'UNSUPPORTED', /only SET/);
  });
});

test('a model is zipped under a clock that is not set', async () => {
  const clock = vi.spyOn(Date, 'now').mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  const zip = zipSparkModel(await writeSparkModel(new cinderml.Binarizer({ inputCol: 'a', threshold: 2 })));
  expect((await readSparkModel(zip)).getThreshold()).toBe(2);
});
