import { isNumeric } from '../../types/data-type.js';
import { command } from '../arguments.js';
import { withInput } from '../input.js';
import { alignColumns, counted, rounded, truncate, withCommas } from '../layout.js';
import { type ColumnProfile, type Profile, profile } from '../profile.js';
import { READER_FLAGS } from '../reader-flags.js';

const MAX_NAME_WIDTH = 32;
const MAX_VALUE_WIDTH = 40;
const NUMBER_KEYS = ['mean', 'stddev', 'min', 'q1', 'median', 'q3', 'max'] as const;

const markEstimate = ({ approximate }: { approximate: string[] }, key: string, text: string): string =>
  approximate.includes(key) ? `~${text}` : text;

function commonCells(column: ColumnProfile): string[] {
  const distinct = markEstimate(column, 'distinct', withCommas(column.distinct));
  return [truncate(column.name, MAX_NAME_WIDTH), column.type, withCommas(column.nulls), distinct];
}

function numberRow(column: ColumnProfile): string[] {
  const figures = NUMBER_KEYS.map((key) => {
    const figure = column[key];
    return figure === undefined
      ? ''
      : markEstimate(column, key, typeof figure === 'number' ? rounded(figure) : figure);
  });
  return [...commonCells(column), ...figures, withCommas(column.outliers!)];
}

function valuesOf(column: ColumnProfile): string {
  const { min, max, size, top, topCount } = column;
  if (min !== undefined) return `${min} to ${max}`;
  if (size !== undefined) return counted(size, 'slot');
  if (top === undefined) return '';
  const times = markEstimate(column, 'topCount', counted(topCount!, 'row'));
  return `${topCount === 1 ? 'such as' : 'most often'} "${truncate(top, MAX_VALUE_WIDTH)}" (${times})`;
}

function report(found: Profile): string[] {
  const { rows, columns, duplicateRows, outlierRows, sampledRows } = found;
  const heading = ['column', 'type', 'nulls', 'distinct'];
  const numbers = columns.filter(({ type }) => isNumeric(type)).map(numberRow);
  const others = columns
    .filter(({ type }) => !isNumeric(type))
    .map((each) => [...commonCells(each), valuesOf(each)]);
  const isEstimated = [found, ...columns].some(({ approximate }) => approximate.length > 0);
  const sampling =
    sampledRows < rows ? ` Quartiles and commonest values are from ${counted(sampledRows, 'row')}.` : '';
  return [
    [`${counted(rows, 'row')}, ${counted(columns.length, 'column')}`],
    numbers.length > 0 && alignColumns([[...heading, ...NUMBER_KEYS, 'outliers'], ...numbers], (i) => i > 1),
    others.length > 0 && alignColumns([[...heading, 'values'], ...others], (i) => i === 2 || i === 3),
    [
      `Duplicates: ${markEstimate(found, 'duplicateRows', counted(duplicateRows, 'row'))} with an identical twin`,
      `Outliers: ${counted(outlierRows, 'row')} with a value over 3 standard deviations from its column's mean`,
    ],
    isEstimated && [`~ marks an estimate.${sampling}`],
  ].flatMap((section, i) => (section ? [...(i > 0 ? [''] : []), ...section] : []));
}

/** JSON has no infinities, so they are text. */
const keepingInfinities = (_: string, value: unknown): unknown =>
  typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;

export const describe = command({
  summary: "Show a table's types, statistics, nulls, duplicates and outliers.",
  operands: ['FILE'],
  details: `Memory does not grow with the rows. In a large file some figures are estimates,
and ~ marks them.`,
  flags: { json: { help: 'Print the figures as JSON' }, ...READER_FLAGS },
  async run([path], flags, context) {
    const found = await withInput(path, flags, context, (input) => profile((task) => input.read(task)));
    await context.terminal.print(
      flags.json ? JSON.stringify(found, keepingInfinities, 2).split('\n') : report(found),
    );
  },
});
