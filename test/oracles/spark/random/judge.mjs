// Compares the library with Spark on a drawn case.
import { assertSame, assertSameAnswer, assertSameTable } from '../../../support/compare.js';
import { LENIENCIES, OTHER_VALUES, REFUSALS } from './differences.mjs';
import { answerHere, inputsOf, outputsOf } from './pipelines.mjs';

export const cellsOf = ({ schema, rows }, name) =>
  rows.map((row) => row[schema.findIndex(([each]) => each === name)]);

export function isSame(here, there) {
  try {
    assertSame(here, there);
    return true;
  } catch {
    return false;
  }
}

function without({ schema, rows }, names) {
  const isKept = (_, i) => !names.has(schema[i][0]);
  return { schema: schema.filter(isKept), rows: rows.map((row) => row.filter(isKept)) };
}

/** The listed difference that accounts for every unequal cell of a stage's output, if there is any such cell. */
function reasonFor(stages, { class: name, params }, output, ours, sparks) {
  const [inputCol] = inputsOf(params);
  const inputMaker = stages.find((stage) => outputsOf(stage.params).includes(inputCol));
  const [inputs, theirs] = [cellsOf(ours, inputCol), cellsOf(sparks, output)];
  const unequal = cellsOf(ours, output)
    .map((here, row) => ({ params, inputMaker, input: inputs[row], here, there: theirs[row] }))
    .filter(({ here, there }) => !isSame(here, there));
  const explains = ([, rule]) => unequal.length > 0 && rule.stage.test(name) && unequal.every(rule.holds);
  return Object.entries(OTHER_VALUES).find(explains)?.[0];
}

/** A column that differs for a listed reason is left out, and so is what is made from it. The rest must agree. */
function compareTables(stages, ours, sparks) {
  const [excused, reasons] = [new Set(), new Set()];
  assertSame(ours.schema, sparks.schema, {}, 'schema');
  for (const stage of stages) {
    const isDerived = inputsOf(stage.params).some((name) => excused.has(name));
    for (const output of outputsOf(stage.params)) {
      const reason = isDerived ? undefined : reasonFor(stages, stage, output, ours, sparks);
      if (isDerived || reason) excused.add(output);
      if (reason) reasons.add(reason);
    }
  }
  const anySign = stages.flatMap(({ class: name, params }) =>
    name === 'PCA' && !excused.has(params.outputCol) ? params.outputCol : [],
  );
  assertSameTable(without(ours, excused), without(sparks, excused), { anySign });
  return reasons.size === 0
    ? 'gave the same table'
    : `gave the same table but for ${[...reasons].sort().join(' and ')}`;
}

/** Says how the two agree, or throws. */
export function judge(fixture) {
  const { stages, input, expect } = fixture;
  const actual = answerHere(fixture);
  if (actual.table && expect.table) return compareTables(stages, actual.table, expect.table);
  const listed = (differences, error) =>
    Object.entries(differences).find(
      ([, { message, holds }]) => message.test(error) && holds({ stages, input, ...actual }),
    )?.[0];
  const leniency = actual.table && listed(LENIENCIES, expect.error);
  if (leniency) return `ran only here, for ${leniency}`;
  const refusal = expect.table && listed(REFUSALS, actual.error);
  if (refusal) return `ran only in Spark, for ${refusal}`;
  assertSameAnswer(actual, expect);
  return 'were refused by both';
}
