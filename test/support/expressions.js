// Compares an expression here with an answer of `oracles/spark/expressions.py`.
import * as cinderml from 'cinderml';
import { makersFor, taggedJson } from './plain-form.js';

const { CinderError, Pipeline, SQLTransformer } = cinderml;
const { frameOf, rowsOf } = makersFor(cinderml);

export const SPARK3_EXPRESSIONS = new URL('../fixtures/spark3-expressions.json', import.meta.url);

const toPlain = (cell) => (cell instanceof Date ? cell.getTime() : cell);

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CinderError)) throw error;
    return { code: error.code, message: error.message };
  }
}

/** The column's `name`, `type` and `cells`, or else an error's `code` and `message`. It throws if rows give another answer. */
export function evaluateHere(expression, input, ansi) {
  const frame = frameOf(input);
  const model = attempt(() => {
    const stage = new SQLTransformer({ statement: `SELECT ${expression} FROM __THIS__`, ansi });
    return new Pipeline({ stages: [stage] }).fit(frame.limit(0));
  });
  if (model.code) return model;
  const byTable = attempt(() => {
    const result = model.transform(frame);
    const [[name, type]] = result.dtypes;
    return { name, type, cells: result.toRows().map((row) => toPlain(row[name])) };
  });
  const byRow = attempt(() => ({
    cells: rowsOf(input).map((row) => toPlain(Object.values(model.transformRow(row))[0])),
  }));
  const [ofTable, ofRows] = [byTable, byRow].map(({ code, cells }) => code ?? taggedJson(cells));
  if (ofTable !== ofRows) throw new Error(`A table gives ${ofTable}, but its rows give ${ofRows}`);
  return byTable;
}

const isSameCell = (ours, sparks, tolerance) =>
  taggedJson(ours) === taggedJson(sparks) ||
  (tolerance > 0 &&
    ours !== null &&
    Number.isFinite(sparks) &&
    Math.abs(ours - sparks) <= tolerance * Math.abs(sparks));

/** The first way in which the two answers differ, as `{ part, ours, sparks, row? }`, or `undefined`. */
export function differenceOf(ours, sparks, tolerance = 0) {
  const code = sparks.refused ? 'WRONG_TYPE' : sparks.failed && 'INVALID_VALUE';
  if (ours.code !== code)
    return {
      part: 'error',
      ours: ours.code && `${ours.code}: ${ours.message}`,
      sparks: sparks.refused ?? sparks.failed,
    };
  if (code) return undefined;
  // No column has these types.
  const type = sparks.type.replace(/^(decimal.*|void)$/, 'double');
  if (ours.type !== type) return { part: 'type', ours: ours.type, sparks: type };
  const row = sparks.cells.findIndex((cell, i) => !isSameCell(ours.cells[i], cell, tolerance));
  if (row >= 0) return { part: 'cell', row, ours: ours.cells[row], sparks: sparks.cells[row] };
  return ours.name === sparks.name ? undefined : { part: 'name', ours: ours.name, sparks: sparks.name };
}
