import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { file } from './driver.mjs';
import { PEOPLE, SCALE_AGE } from './tables.mjs';

const example = (name) => fileURLToPath(new URL(`../../../examples/edge-function/${name}`, import.meta.url));
const [CUSTOMERS, SPARK_ZIP] = [example('customers.csv'), example('spark-model.zip')];

async function expectSparksScores(user, { readCsv }) {
  const spark = JSON.parse(readFileSync(example('spark-scores.json'), 'utf8'));
  const rows = readCsv(await user.download('rows', 'CSV')).toRows();
  assert.deepEqual(
    rows.map((row) => row.prediction),
    spark.prediction,
  );
  rows.forEach((row, i) =>
    assert.ok(Math.abs(row['probability[1]'] - spark.probability[i]) < 1e-12, `row ${i}`),
  );
}

export const models = {
  async "a Spark zip says what it needs, then gives Spark's scores"(user, library) {
    await user.choose(SPARK_ZIP);
    assert.equal((await user.texts('#stages strong')).at(-1), 'LogisticRegressionModel');
    assert.deepEqual((await user.texts('#needs li')).sort(), ['message', 'months', 'plan', 'spend']);
    await user.choose(CUSTOMERS);
    await expectSparksScores(user, library);
  },

  async 'a table may come before its model, which may be JSON'(user, library) {
    await user.choose(CUSTOMERS);
    await user.choose(example('model.json'));
    await expectSparksScores(user, library);
    await user.press('Close the model');
    assert.equal((await user.texts('#stages strong')).at(-1), 'VectorAssembler');
  },

  async "the Spark sample gives Spark's scores"(user, library) {
    await user.press('a Spark model');
    await expectSparksScores(user, library);
    assert.match(await user.text('#result-charts'), /PCA of features.*prediction/s);
  },

  async 'marks the columns that a table lacks'(user) {
    await user.choose(file('spark.zip', readFileSync(SPARK_ZIP)), file('few.csv', 'plan,months\nfree,3\n'));
    assert.deepEqual((await user.texts('#needs .lacking')).sort(), ['message missing', 'spend missing']);
    assert.match(await user.text('#pipeline-problem'), /"spend"/);
    assert.equal(await user.text('#rows-title'), 'Rows as read');
  },

  async 'a downloaded model loads back, here and in the library'(
    user,
    { fromJSON, readSparkModel, readCsv },
  ) {
    await user.choose(file('people.csv', PEOPLE));
    await user.select('Label', 'bought');
    const shown = readCsv(await user.download('rows', 'CSV')).toRows();
    const expected = shown.map((row) =>
      Object.keys(row).flatMap((name) => (/^features/.test(name) ? row[name] : [])),
    );
    assert.deepEqual(
      expected.map(({ length }) => length),
      [3, 3, 3, 3, 3, 3],
    );
    const [json, zip] = [await user.download('model', 'JSON'), await user.download('model', 'Spark zip')];

    for (const model of [fromJSON(json.toString()), await readSparkModel(zip)]) {
      const features = model.transform(readCsv(PEOPLE)).column('features').toArray();
      assert.deepEqual(
        features.map((vector) => [...vector.toArray()]),
        expected,
      );
    }
    for (const saved of [file('model.json', json), file('model.zip', zip)]) {
      await user.choose(saved);
      assert.equal(await user.text('#model-name'), saved.name);
      const again = readCsv(await user.download('rows', 'CSV')).toRows();
      assert.deepEqual(
        again.map((row, i) => ({ ...row, bought: shown[i].bought })),
        shown,
      );
    }
  },

  async 'downloaded rows load back in each format'(user) {
    await user.choose(file('people.csv', PEOPLE));
    await user.fit(SCALE_AGE);
    const saved = [];
    for (const format of ['Parquet', 'Arrow', 'JSON Lines']) saved.push(await user.download('rows', format));
    const shown = await user.cells('#rows-table');
    for (const [i, bytes] of saved.entries()) {
      await user.choose(file(`rows-${i}`, bytes));
      assert.equal(await user.text('#table-name'), `rows-${i}`);
      await user.select('Show', 'The input');
      assert.deepEqual(await user.cells('#rows-table'), shown);
    }
  },

  async 'a pipeline that is not fitted waits for a table'(user) {
    await user.choose(file('spec.json', JSON.stringify({ stages: SCALE_AGE })));
    assert.match(await user.text('#pipeline-note'), /Add a table/);
    await user.choose(file('people.csv', PEOPLE));
    assert.deepEqual((await user.cells('#rows-table tbody'))[5], ['6', '[1]']);
  },
};
