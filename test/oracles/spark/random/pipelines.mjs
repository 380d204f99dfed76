// Draws a pipeline a stage at a time, running it here to learn which columns the next stage may read.
import * as cinderml from 'cinderml';
import { makersFor, plainTable } from '../../../support/plain-form.js';
import { dice } from './dice.mjs';
import { drawScoring } from './scoring.mjs';
import { FINAL, ROUNDING, stageMakers } from './stages.mjs';
import { drawTables } from './tables.mjs';

const { frameOf, pipelineOf } = makersFor(cinderml);
/** The share of the stages refused here that are kept, as the last of their pipeline, to see that Spark refuses too. */
const KEPT_REFUSALS = 0.08;
/** These make what most other stages read, so they are drawn more often. */
const FAVOURED = ['VectorAssembler', 'StringIndexer', 'SQLTransformer', 'RFormula'].flatMap((name) => [
  name,
  name,
]);

/** The library's answer, as a fixture's `expect` has it, and the fitted model. */
export function answerHere({ stages, input, apply = input }) {
  try {
    const model = pipelineOf(stages).fit(frameOf(input));
    return { model, table: plainTable(model.transform(frameOf(apply))) };
  } catch (error) {
    if (error instanceof cinderml.CinderError) return { error: error.message };
    throw error;
  }
}

function columnsOf({ schema, rows }, rounded) {
  return schema.map(([name, type], i) => {
    const cells = rows.map((row) => row[i]);
    const first = cells.find((cell) => cell !== null);
    const size = type === 'vector' ? (first?.size ?? first?.length) : undefined;
    return { name, type, cells, size, isRounded: rounded.has(name) };
  });
}

export const outputsOf = ({ outputCol, outputCols = [outputCol] }) => outputCols;
export const inputsOf = ({ featuresCol, inputCol = featuresCol, inputCols = [inputCol] }) => inputCols;

/** Components of equal variance have no one direction. */
function hasClearComponents(tables, stages) {
  const { class: name, params } = stages.at(-1);
  const wider = answerHere({
    ...tables,
    stages: stages.with(-1, { class: name, params: { ...params, k: params.k + 1 } }),
  });
  const { model } = wider.model ? wider : answerHere({ ...tables, stages });
  const shares = [...model.stages.at(-1).explainedVariance.toArray()];
  return shares.slice(0, params.k).every((share, i) => share - (shares[i + 1] ?? 0) > 1e-3);
}

/** A fixture without its answer, and the `scoring` stages that Spark is to fit after it. */
export function drawCase(seed, number) {
  const d = dice(seed * 1_000_003 + number);
  const tables = drawTables(d);
  const [stages, rounded, hidden] = [[], new Set(), new Set()];
  let table = tables.apply ?? tables.input;
  let made = 0;
  for (const length = d.between(2, 6); stages.length < length;) {
    const columns = columnsOf(table, rounded).filter(({ name }) => !hidden.has(name));
    const makers = stageMakers(d, columns, () => `c${made++}`);
    const name = d.pick([...Object.keys(makers), ...FAVOURED]);
    const params = makers[name]();
    const longer = [...stages, { class: name, params }];
    const answer = answerHere({ ...tables, stages: longer });
    if (answer.error !== undefined && !d.chance(KEPT_REFUSALS)) continue;
    if (name === 'PCA' && answer.model && !hasClearComponents(tables, longer)) continue;
    stages.push(longer.at(-1));
    if (answer.error !== undefined) break;
    table = answer.table;
    const isRounded = ROUNDING.has(name) || inputsOf(params).some((input) => rounded.has(input));
    for (const output of outputsOf(params)) {
      if (FINAL.has(name)) hidden.add(output);
      else if (isRounded) rounded.add(output);
    }
  }
  const results = [{ input: tables.input }, tables].map((each) => answerHere({ ...each, stages }).table);
  const scoring = results.every(Boolean) ? drawScoring(d, number, results) : [];
  return { name: `${seed}-${number}`, ...tables, stages, scoring };
}
