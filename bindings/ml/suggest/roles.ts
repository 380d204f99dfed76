// What a column is good for, judged from its name, type and values. `docs/cli.md` states these rules.
import type { ArrayColumn } from '../../columns/array-column.js';
import type { Column } from '../../columns/column.js';
import { groupRows } from '../../columns/group-rows.js';
import { isMissing } from '../../columns/missing.js';
import { asNumbers } from '../../columns/number-column.js';
import type { VectorColumn } from '../../columns/vector-column.js';
import { type Cell, isArrayType, isNumeric } from '../../types/data-type.js';
import { DAY_MILLISECONDS } from '../../types/js-values.js';
import { textToDouble } from '../../types/parse-text.js';

export type Role =
  | { use: 'none'; reason: string }
  | { use: 'category' | 'tokens' }
  | { use: 'hashed'; labels: number }
  | { use: 'text'; isUnspaced: boolean }
  | { use: 'vector'; size: number }
  /** `parts` has the suffix and the SQL of each number that the column gives, with `#` for the column. */
  | { use: 'numbers'; parts?: [suffix: string, sql: string][]; zeroShare?: number };

/** A column's distinct values in order of appearance, and the number of rows that have any. */
interface Values {
  readonly distinct: Cell[];
  readonly counts: number[];
  readonly present: number;
}

const MAX_ONE_HOT = 100;
const MAX_ARRAY_ITEMS = 4096;
const TEXTS_READ = 1000;
/** In fewer rows, values may all differ by chance. */
const MIN_SAMPLE_SIZE = 20;
const CODE_NAME =
  /(^|[^a-z])((user|customer|order|row)?id|[ug]uid|key|sku|phone|zip|(zip|post|postal).?code)$|^id[^a-z]|^index$/i;
/** Kana and Han, which are written without spaces. */
export const UNSPACED = '[\\u3040-\\u9fff]';

const none = (reason: string): Role => ({ use: 'none', reason });
const identifier = (): Role => none('an identifier');
const isCodeName = (name: string): boolean => CODE_NAME.test(name.replace(/([a-z])([A-Z])/g, '$1 $2'));

function valuesOf(column: Column): Values {
  const { firstRows, sizes } = groupRows([column]);
  const cells = column.take(firstRows).toArray();
  const isValue = (_: unknown, i: number): boolean =>
    !isMissing(cells[i]) && !(typeof cells[i] === 'string' && cells[i].trim() === '');
  const counts = Array.from(sizes).filter(isValue);
  return { distinct: cells.filter(isValue), counts, present: counts.reduce((sum, count) => sum + count, 0) };
}

function shareOf<T>({ distinct, counts, present }: Values, holds: (value: T) => boolean): number {
  return counts.reduce((sum, count, i) => (holds(distinct[i] as T) ? sum + count : sum), 0) / present;
}

function categoryRole(name: string, { distinct: { length: labels }, present }: Values): Role {
  if (labels === present && (present >= MIN_SAMPLE_SIZE || isCodeName(name))) return identifier();
  if (labels > present / 2 && labels >= MIN_SAMPLE_SIZE) return none('nearly an identifier');
  return labels > MAX_ONE_HOT ? { use: 'hashed', labels } : { use: 'category' };
}

/** Whole numbers that leave no gap, or that rise from 0 or 1, as those of a filtered table do. */
function isRowNumber({ distinct, present }: Values): boolean {
  if (distinct.length < present || present < MIN_SAMPLE_SIZE) return false;
  const sorted = Float64Array.from(distinct, Number).sort();
  if (sorted[present - 1] - sorted[0] === present - 1) return true;
  return (sorted[0] === 0 || sorted[0] === 1) && sorted.every((value, i) => value === distinct[i]);
}

function numberRole(name: string, values: Values): Role {
  const numbers = values.distinct.map(Number);
  if (numbers.every(Number.isInteger)) {
    if (isCodeName(name)) return categoryRole(name, values);
    if (isRowNumber(values) && !/year/i.test(name)) return identifier();
  }
  if (numbers.every(Number.isFinite))
    return { use: 'numbers', zeroShare: shareOf(values, (value) => value === 0) };
  if (!numbers.some(Number.isFinite)) return none('infinite');
  // One infinity would make the whole scaled column NaN.
  return { use: 'numbers', parts: [['finite', "if(abs(#) < double('inf'), #, NULL)"]] };
}

function textRole(name: string, values: Values): Role {
  const { distinct, present } = values;
  // A leading zero, or more digits than a double holds, marks a code.
  const numericShare = shareOf<string>(
    values,
    (text) => !/^\s*(0\d|\d{17})/.test(text) && Number.isFinite(textToDouble(text)),
  );
  if (numericShare >= (distinct.length >= MIN_SAMPLE_SIZE ? 0.95 : 1) && !isCodeName(name))
    return { use: 'numbers', parts: [['number', 'try_cast(# AS DOUBLE)']] };

  const texts = distinct.slice(0, TEXTS_READ) as string[];
  const word = new RegExp(`${UNSPACED}{1,2}|\\p{L}\\S*`, 'gu');
  const words = texts.reduce((sum, text) => sum + (text.match(word)?.length ?? 0), 0) / texts.length;
  const isVaried = distinct.length > Math.min(MAX_ONE_HOT, present / 2);
  if (distinct.length > 1 && words >= (isVaried && !/name$/i.test(name) ? 2.5 : 6))
    return { use: 'text', isUnspaced: new RegExp(UNSPACED).test(texts.join('')) };
  return categoryRole(name, values);
}

function dateRole({ distinct }: Values): Role {
  const parts: [string, string, (date: Date) => unknown][] = [
    ['days', "datediff(#, DATE '1970-01-01')", (date) => Math.floor(date.getTime() / DAY_MILLISECONDS)],
    ['month', 'month(#)', (date) => date.getUTCMonth()],
    ['weekday', 'weekday(#)', (date) => date.getUTCDay()],
    ['hour', 'hour(#)', (date) => date.getUTCHours()],
  ];
  const dates = distinct as Date[];
  const varying = parts.filter(([, , of]) => dates.some((date) => of(date) !== of(dates[0])));
  if (varying.length === 0) return none('within one hour');
  return { use: 'numbers', parts: varying.map(([suffix, sql]) => [suffix, sql]) };
}

function arrayRole({ type, items }: ArrayColumn, { distinct }: Values): Role {
  if (type === 'array<string>') return { use: 'tokens' };
  const arrays = distinct as Cell[][];
  const { length } = arrays[0];
  const hasOneLength = arrays.every((array) => array.length === length);
  if (!isNumeric(items.type) || !hasOneLength || length > MAX_ARRAY_ITEMS)
    return none('arrays that are neither words nor numbers of one length');
  if (asNumbers(items).values.some((item) => Math.abs(item) === Infinity)) return none('infinite');
  // Spark assembles no arrays, and as numbers their items can be imputed.
  const filled = [...arrays[0].keys()].filter((i) => arrays.some((array) => !isMissing(array[i])));
  return { use: 'numbers', parts: filled.map((i) => [`${i}`, `if(size(#) > ${i}, #[${i}], NULL)`]) };
}

function vectorRole(column: VectorColumn): Role {
  const size = column.firstSize();
  if (!size) return none('empty');
  if (column.sizes) return none('vectors of several sizes');
  const groups = groupRows([column]).sizes.length - Number(column.validity !== undefined);
  return groups > 1 ? { use: 'vector', size } : none('constant');
}

export function roleOf(name: string, column: Column): Role {
  const { type, length } = column;
  if (type === 'vector') return vectorRole(column as VectorColumn);
  const values = valuesOf(column);
  if (values.present === 0) return none('empty');
  if (values.present < length / 100) return none('over 99% empty');
  // A single value that some rows have and others lack is a category.
  if (values.distinct.length === 1)
    return type === 'string' && values.present < length ? { use: 'category' } : none('constant');
  if (type === 'string') return textRole(name, values);
  if (type === 'boolean') return { use: 'numbers', parts: [['number', 'double(#)']] };
  if (isNumeric(type)) return numberRole(name, values);
  return isArrayType(type) ? arrayRole(column as ArrayColumn, values) : dateRole(values);
}
