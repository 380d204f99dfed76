import { CinderError, quote, quoteAll } from '../base/errors.js';
import { formatDouble } from '../base/format-number.js';
import { check, listOf, text } from '../base/validation.js';
import { buildColumn } from '../columns/build-column.js';
import type { Column } from '../columns/column.js';
import { groupRows } from '../columns/group-rows.js';
import { missingRows } from '../columns/missing.js';
import { asNumbers, type NumberColumn } from '../columns/number-column.js';
import { rowsWhere } from '../columns/storage.js';
import { StringColumn } from '../columns/string-column.js';
import { Table } from '../columns/table.js';
import { accumulate } from '../stats/accumulator.js';
import { extremes } from '../stats/extremes.js';
import { moments } from '../stats/moments.js';
import { quantileRank } from '../stats/quantiles.js';
import { decimal, digitsOf, isNumeric } from '../types/data-type.js';
import type { Field } from '../types/field.js';
import { formatCell } from '../types/format-cell.js';
import { castInto, formatterIn } from '../types/logical-type.js';
import { textToDouble } from '../types/parse-text.js';
import { orderStatistics } from '../wasm/quantiles.js';

const DESCRIBED = ['count', 'mean', 'stddev', 'min', 'max'];
const SUMMARIZED = ['count', 'mean', 'stddev', 'min', '25%', '50%', '75%', 'max'];
const NAMED = [...DESCRIBED, 'count_distinct', 'approx_count_distinct'];
const MAX_BIGINT = 2n ** 63n - 1n;

/** A statistic's name in lower case, or a percentile's probability. */
type Statistic = string | number;

function parseStatistic(name: string): Statistic {
  if (NAMED.includes(name.toLowerCase())) return name.toLowerCase();
  const percent = name.endsWith('%') ? textToDouble(name.slice(0, -1)) : undefined;
  if (percent !== undefined && percent >= 0 && percent <= 100) return percent / 100;
  const reason = `There is no statistic ${quote(name)}. Use a percentile from "0%" to "100%", or one of ${quoteAll(NAMED)}.`;
  throw new CinderError('INVALID_ARGUMENT', reason);
}

/**
 * A column's numbers, and cells among which are its least and greatest. Of a text column, Spark averages and ranks
 * the cells that spell numbers. Text repeats, so each distinct cell is read once.
 */
function contentsOf(column: Column): { numbers: NumberColumn; cells: Column } {
  if (!(column instanceof StringColumn)) return { numbers: asNumbers(column), cells: column };
  const { firstRows, ofRow } = groupRows([column]);
  const cells = firstRows.length < column.length ? column.take(firstRows) : column;
  const spelt = cells.strings().map((cell) => (cell === null ? null : (textToDouble(cell) ?? null)));
  return { numbers: buildColumn('double', spelt).take(ofRow) as NumberColumn, cells };
}

function countPresent({ length, validity }: Column): number {
  return length - (validity ? rowsWhere(validity, 0).length : 0);
}

/** Unlike `approxQuantile`, these count NaN, as the greatest value. */
function percentiles(numbers: NumberColumn, probabilities: readonly number[]): Map<number, number> {
  if (probabilities.length === 0) return new Map();
  const count = countPresent(numbers);
  const comparable = numbers.length - missingRows(numbers).length;
  const reached = probabilities.filter((each) => quantileRank(each, count) < comparable);
  const values = orderStatistics([numbers], () => reached.map((each) => quantileRank(each, count)));
  return new Map(reached.map((each, i) => [each, values[i]]));
}

/** Spark ranks doubles, and casts the answer back. */
function formatPercentile(value: number, { type }: Column): string {
  if (type === 'bigint') return String(value < 2 ** 63 ? BigInt(value) : MAX_BIGINT);
  return formatCell(value, type === 'string' ? 'double' : type);
}

/** Spark's mean of decimals has four more places. */
function formatMean(mean: number, { logicalType }: Field): string {
  if (!logicalType) return formatDouble(mean);
  const [whole, scale] = digitsOf(logicalType);
  const field = { type: 'double', logicalType: decimal(whole, scale + 4) } as const;
  return formatterIn(field)(castInto(field, mean, 'double'));
}

function summarize(column: Column, field: Field, statistics: readonly Statistic[]): Column {
  const { numbers, cells } = contentsOf(column);
  const { count, mean, deviation } = accumulate(moments(), numbers);
  const hasExtremes = statistics.includes('min') || statistics.includes('max');
  const [min = null, max = null] = (hasExtremes ? accumulate(extremes(), cells) : []).map((cell) =>
    formatterIn(field)(cell),
  );
  const probabilities = statistics.filter((each) => typeof each === 'number');
  const ranked = percentiles(numbers, probabilities);
  const cellFor = (statistic: Statistic): string | null => {
    switch (statistic) {
      case 'count':
        return String(countPresent(column));
      case 'count_distinct':
      case 'approx_count_distinct':
        return String(groupRows([cells]).sizes.length - Number(column.validity !== undefined));
      case 'mean':
        return count > 0 ? formatMean(mean, field) : null;
      case 'stddev':
        return count > 1 ? formatDouble(deviation) : null;
      case 'min':
        return min;
      case 'max':
        return max;
      default:
        return count > 0 ? formatPercentile(ranked.get(statistic as number) ?? NaN, column) : null;
    }
  };
  return StringColumn.fromStrings(statistics.map(cellFor));
}

export function summary(table: Table, given: readonly unknown[]): Table {
  const names = given.length > 0 ? check('The statistics', given, listOf(text)) : SUMMARIZED;
  const statistics = names.map(parseStatistic);
  const summaries = table.fields
    .filter(({ type }) => isNumeric(type) || type === 'string')
    .map((field) => [field.name, summarize(table.column(field.name), field, statistics)] as const);
  return Table.of([['summary', StringColumn.fromStrings(names)], ...summaries]);
}

export function describe(table: Table, names: readonly string[]): Table {
  return summary(names.length > 0 ? table.select(names) : table, DESCRIBED);
}
