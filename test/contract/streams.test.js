// Every fixture that runs stages gives the in-memory result, or its error code, when its rows come in batches.
import * as cinderml from 'cinderml';
import { describe, expect, test } from 'vitest';
import { Estimator } from '../../bindings/ml/stage/estimator.js';
import { collect, joined, randomRanges, saved } from '../support/batches.js';
import { allGroups } from '../support/cases.js';
import { assertRefusal, assertSame, assertSameTable, BITS, isRefusal } from '../support/compare.js';
import { frameOf, pipelineOf, plainRows, plainTable } from '../support/library.js';
import { seeded } from '../support/random.js';

const groups = allGroups()
  .map(([name, cases]) => [name, cases.filter((each) => each.stages)])
  .filter(([, cases]) => cases.length > 0);

const split = ({ schema, rows }, random, longest) =>
  randomRanges(rows.length, random, longest).map((range) => frameOf({ schema, rows: rows.slice(...range) }));

test('every estimator has a fixture', () => {
  const used = groups.flatMap(([, cases]) => cases.flatMap(({ stages }) => stages.map((each) => each.class)));
  const estimators = Object.keys(cinderml).filter((name) => cinderml[name].prototype instanceof Estimator);
  expect(estimators.filter((name) => !used.includes(name))).toEqual(['Pipeline']);
});

describe.each(groups)('%s', (_, cases) => {
  test.each(cases.map((each) => [each.name, each]))('%s', async (name, fixture) => {
    const { stages, input, apply = input, compare } = fixture;
    const random = seeded(name.length);
    for (const longest of [1, 4, input.rows.length + 1]) {
      const streamed = async () => {
        const model = await pipelineOf(stages).fitStream(() => split(input, random, longest));
        return { model, tables: await collect(model.transformStream(split(apply, random, longest))) };
      };
      if (isRefusal(fixture.expect)) {
        const [{ reason }] = await Promise.allSettled([streamed()]);
        assertRefusal(reason, fixture.expect);
        continue;
      }
      const whole = pipelineOf(stages).fit(frameOf(input));
      const table = whole.transform(frameOf(apply));
      const { model, tables } = await streamed();
      const rules = { tolerance: compare?.tolerance };
      assertSame(saved(model), saved(whole), rules);
      const rows = tables.flatMap((each) => each.toRows());
      assertSameTable(plainRows(rows, tables.at(-1).dtypes), plainTable(table), rules);
      // Learnt sums depend on the batches, but what one model gives does not.
      assertSameTable(
        await joined(whole.transformStream(split(apply, seeded(longest), longest))),
        plainTable(table),
        BITS,
      );
    }
  });
});
