// Cells as 32-bit words that a radix sort can order.
import { unitRank } from '../base/text.js';
import { isArrayType } from '../types/data-type.js';
import type { Column } from './column.js';
import { asNumbers } from './number-column.js';
import { StringColumn } from './string-column.js';
import { VectorColumn } from './vector-column.js';

const MAX_TEXT_WORDS = 16;

/**
 * A word for each row at each level, from the most significant until there are no more. Rows whose words differ
 * sort as the words do. Only in a NumberColumn do equal words mean equal cells.
 */
export type Keys = (level: number) => Uint32Array | undefined;

function numberKeys({ length, validity }: Column, values: ArrayLike<number>, stride = 1): Keys {
  const [highs, lows] = [new Uint32Array(length), new Uint32Array(length)];
  const double = new Float64Array(1);
  const halves = new Int32Array(double.buffer);
  let lowBits = 0;
  for (let row = 0; row < length; row++) {
    if (validity?.[row] === 0) continue;
    double[0] = values[row * stride] + 0;
    // A double's bits ascend with its value once a negative one's are flipped, and any other's sign is.
    const flip = halves[1] >> 31;
    const isNumber = !Number.isNaN(double[0]);
    highs[row] = isNumber ? halves[1] ^ (flip | 0x80000000) : -1;
    lows[row] = isNumber ? halves[0] ^ flip : 0;
    lowBits |= halves[0];
  }
  const words = lowBits === 0 ? [highs] : [highs, lows];
  return (level) => words.at(level);
}

function textKeys(strings: readonly (string | null)[]): Keys {
  const words: Uint32Array[] = [];
  const unit = (text: string | null, at: number): number =>
    text && at < text.length ? unitRank(text.charCodeAt(at)) : 0;
  const pairsAt = (at: number): Uint32Array => {
    const pairs = new Uint32Array(strings.length);
    strings.forEach((text, row) => (pairs[row] = (unit(text, at) << 16) | unit(text, at + 1)));
    return pairs;
  };
  return (level) => (level < MAX_TEXT_WORDS ? (words[level] ??= pairsAt(2 * level)) : undefined);
}

/** Whether a column is of the kinds that have no words, or many. */
export function isCostlyToSort(column: Column): boolean {
  if (column instanceof VectorColumn) return column.matrix.indices !== undefined || column.matrix.size === 0;
  return column.type === 'string' || isArrayType(column.type);
}

export function keysOf(column: Column): Keys {
  if (column instanceof StringColumn) return textKeys(column.strings());
  if (isCostlyToSort(column)) return () => undefined;
  if (column instanceof VectorColumn) return numberKeys(column, column.matrix.values, column.matrix.size);
  return numberKeys(column, asNumbers(column).values);
}
