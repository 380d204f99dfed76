import { CinderError } from '../../base/cinder-error.js';
import { quote } from '../../base/messages.js';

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
  if (!inputCols || !outputCols) {
    throw new CinderError(
      'MISSING_PARAM',
      'Set inputCol for one column, or inputCols and outputCols for several.',
    );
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
