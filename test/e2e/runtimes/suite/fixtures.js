import { assertSameTable } from '../../../support/compare.js';
import { assertParity } from '../../../support/parity.js';
import { makersFor, parseCases, plainRows, plainTable } from '../../../support/plain-form.js';
import { CASES } from './data.js';

/** A row takes plain JS where a table takes a kernel, so it depends on more of the engine. */
function assertSameByRowAfterJson(core, { stages, input, apply = input }) {
  const { frameOf, pipelineOf, rowsOf } = makersFor(core);
  const model = pipelineOf(stages).fit(frameOf(input));
  const table = model.transform(frameOf(apply));
  const loaded = core.fromJSON(JSON.stringify(model));
  const rows = rowsOf(apply).flatMap((row) => loaded.transformRow(row) ?? []);
  assertSameTable(plainRows(rows, table.dtypes), plainTable(table));
}

/** Pairs of a name and a check, for every parity fixture. */
export function* fixtureChecks(core) {
  for (const [group, text] of CASES) {
    for (const fixture of parseCases(text)) {
      const name = `${group}, ${fixture.name}`;
      yield [name, () => assertParity(core, fixture)];
      if (fixture.stages && fixture.expect.table)
        yield [`${name}, by row`, () => assertSameByRowAfterJson(core, fixture)];
    }
  }
}
