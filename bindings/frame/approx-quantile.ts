import { check, listOf, numberIn } from '../base/validation.js';
import type { Table } from '../columns/table.js';
import { quantiles } from '../stats/quantiles.js';
import { columnNames, numericColumn } from './arguments.js';

export function approxQuantile(
  table: Table,
  names: unknown,
  givenProbabilities: unknown,
  relativeError: unknown,
): number[] | number[][] {
  const columns = check('The column', names, columnNames).map((name) => numericColumn(table, name));
  const probabilities = check('The probabilities', givenProbabilities, listOf(numberIn(0, 1)));
  check('relativeError', relativeError, numberIn(0));
  const found = columns.map((column) => quantiles([column], probabilities));
  return typeof names === 'string' ? found[0] : found;
}
