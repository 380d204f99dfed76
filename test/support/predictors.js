// Holds a predictor to an answer of `test/oracles/spark/predictors.py`. It serves both the source and the build.
import assert from 'node:assert/strict';
import { parquetMetadata } from 'hyparquet';
import { assertRefuses, assertSame, assertSameTable, BITS, isRefusal } from './compare.js';
import { makersFor, plain, plainRows, plainTable } from './plain-form.js';

/** How many rows are also given one at a time to `predict` and its like. */
export const SINGLE_ROWS = 6;

export { taggedJson as stringify } from './plain-form.js';

/** The ML attributes of a table's columns, in Spark's form, which leaves out the type `numeric`. */
function attributesIn(parquet) {
  const { key_value_metadata: pairs } = parquetMetadata(new Uint8Array(parquet).buffer);
  const schema = pairs.find(({ key }) => key.startsWith('org.apache.spark')).value;
  const { fields } = JSON.parse(schema, (key, value) =>
    key === 'type' && value === 'numeric' ? undefined : value,
  );
  return fields.map(({ metadata }) => metadata.ml_attr);
}

export function checkerFor(cinderml, { writeParquet }) {
  const { frameOf, rowsOf } = makersFor(cinderml);

  return async function assertScores(model, input, expected, rules) {
    assert.equal(expected.failure, undefined);
    const [frame, rows] = [frameOf(input), rowsOf(input)];
    if (isRefusal(expected)) {
      assertRefuses(() => model.transform(frame), expected);
      assertRefuses(() => rows.forEach((row) => model.transformRow(row)), expected);
      return;
    }
    const scored = model.transform(frame).drop(...frame.columns);
    assertSameTable(plainTable(scored), expected.table, rules);
    assertSameTable(
      plainRows(
        rows.map((row) => model.transformRow(row)),
        scored.dtypes,
      ),
      plainTable(scored),
      BITS,
    );
    if (scored.columns.length > 0)
      assert.deepEqual(attributesIn(await writeParquet(scored)), expected.attributes);
    for (const [name, value] of Object.entries(expected.getters)) {
      const got = typeof model[name] === 'function' ? model[name]() : model[name];
      assertSame(got?.toRows?.() ?? plain(got), value, {}, name);
    }
    for (const [name, values] of Object.entries(expected.methods)) {
      const got = rows.slice(0, values.length).map((row) => plain(model[name](row.features)));
      assertSame(got, values, {}, name);
    }
  };
}
