import { CinderError, quote } from '../../base/errors.js';
import { listOf } from '../../base/validation.js';
import { columnName, optional } from './param.js';
import type { Stage } from './stage.js';

interface ColumnSettings {
  readonly inputCol?: string;
  readonly outputCol?: string;
  readonly inputCols?: readonly string[];
  readonly outputCols?: readonly string[];
}

export interface ColumnPair {
  readonly inputCol: string;
  readonly outputCol: string;
}

/** The parameters that a stage of several columns has beside `inputCol` and `outputCol`. */
export const severalColumns = {
  /** Several columns, in place of `inputCol`. */
  inputCols: optional(listOf(columnName)),
  /** An output for each of `inputCols`. */
  outputCols: optional(listOf(columnName)),
};

function invalid(reason: string): CinderError {
  return new CinderError('INVALID_PARAM', reason);
}

/** The columns of a stage that takes either `inputCol` and `outputCol`, or `inputCols` and `outputCols`. */
export function columnPairs(stage: { settings: ColumnSettings; params: ColumnSettings }): ColumnPair[] {
  const { inputCol, outputCol, inputCols, outputCols } = stage.settings;
  if ((inputCol ?? outputCol) !== undefined && (inputCols ?? outputCols) !== undefined) {
    throw invalid('Set either inputCol and outputCol, or inputCols and outputCols, but no mix of them.');
  }
  if (inputCol !== undefined) return [{ inputCol, outputCol: stage.params.outputCol! }];
  return pairUp(inputCols, outputCols);
}

export function pairUp(
  inputCols: readonly string[] | undefined,
  outputCols: readonly string[] | undefined,
): ColumnPair[] {
  if (!inputCols || !outputCols) {
    const reason = 'Set inputCol for one column, or inputCols and outputCols for several.';
    throw new CinderError('MISSING_PARAM', reason);
  }
  checkOneEach('outputCols', outputCols, inputCols.length);
  const seen = new Set<string>();
  const repeated = outputCols.find((name) => seen.has(name) || !seen.add(name));
  if (repeated !== undefined) throw invalid(`outputCols names ${quote(repeated)} twice.`);
  return inputCols.map((name, i) => ({ inputCol: name, outputCol: outputCols[i] }));
}

/** Checks that a list has an item for each input column. */
export function checkOneEach(param: string, list: { length: number }, columns: number): void {
  if (list.length === columns) return;
  throw invalid(`${param} needs one item for each of the ${columns} input columns, but has ${list.length}.`);
}

/** A number for each column, from one parameter that serves them all or another that lists one for each. */
export function valueForEach(
  stage: Stage,
  columns: number,
  shared: string,
  listed: string,
): readonly number[] {
  const list = stage.read(listed) as readonly number[] | undefined;
  if (!list) return new Array<number>(columns).fill(stage.read(shared) as number);
  if (stage.settings.inputCol !== undefined)
    throw new CinderError('INVALID_PARAM', `${listed} goes with inputCols. With inputCol, set ${shared}.`);
  if (stage.settings[shared] !== undefined)
    throw new CinderError('INVALID_PARAM', `Set ${shared} or ${listed}, but not both.`);
  checkOneEach(listed, list, columns);
  return list;
}
