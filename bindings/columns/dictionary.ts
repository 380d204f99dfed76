// Dictionary encoding, so that work on labels is done once for each.
import { CinderError } from '../base/errors.js';
import { MAX_KEYS, SafeMap } from '../base/safe-map.js';
import { allocate, type Utf8Strings } from '../base/typed-arrays.js';
import { decodeStrings } from '../base/utf8.js';
import { type Cell, isNumeric } from '../types/data-type.js';
import { internStrings } from '../wasm/vocabulary.js';
import type { Column } from './column.js';
import { NumberColumn } from './number-column.js';
import { type Dictionary, StringColumn } from './string-column.js';

export const MAX_LABELS = MAX_KEYS;

export function checkLabelCount(count: number): void {
  if (count <= MAX_LABELS) return;
  const reason = `There are more than ${MAX_LABELS} distinct values. FeatureHasher takes any number of them.`;
  throw new CinderError('TOO_LARGE', reason);
}

/** Whole numbers below this find their codes in an array, which is quicker than a Map. */
const SMALL_NUMBERS = 4096;
const CACHE_SLOTS = 2 ** 14;

type Format = (cell: Cell) => string;

/** Gives a value its code, adding its label if it is new. */
function labelEncoder(labels: (string | null)[], format: Format): (cell: Cell) => number {
  const known = new SafeMap<Cell, number>();
  return (cell) => {
    // A Map takes -0 for 0, but their labels differ.
    const key = Object.is(cell, -0) ? null : cell;
    let code = known.get(key);
    if (code === undefined) {
      checkLabelCount(labels.length);
      known.set(key, (code = labels.push(format(cell)) - 1));
    }
    return code;
  };
}

function encodeCells(cells: readonly Cell[], format: Format): Dictionary {
  const labels = [null];
  const codeOf = labelEncoder(labels, format);
  const codes = allocate(Int32Array, cells.length);
  for (let row = 0; row < cells.length; row++) if (cells[row] !== null) codes[row] = codeOf(cells[row]);
  return { labels, codes };
}

/** A hash of a few of a text's characters, in its high bits. */
function fingerprint(text: string): number {
  const last = text.length - 1;
  if (last < 0) return 0;
  const ends = text.charCodeAt(0) ^ (text.charCodeAt(last) << 7) ^ (last << 28);
  const inner = (text.charCodeAt(last >> 1) << 14) ^ (text.charCodeAt(last && last - 1) << 21);
  return Math.imul(ends ^ inner, 0x9e3779b1);
}

/**
 * A row first tries the label that last had the same fingerprint, which takes half the time of a Map. Where labels look
 * alike, it stops trying while over an eighth of the rows have missed.
 */
function encodeTexts(strings: readonly (string | null)[]): Dictionary {
  const labels: (string | null)[] = [null];
  const codeOf = labelEncoder(labels, String);
  const shift = Math.clz32(Math.min(strings.length, CACHE_SLOTS - 1) | 1);
  const cache = new Int32Array(2 ** (32 - shift));
  const codes = allocate(Int32Array, strings.length);
  for (let row = 0, misses = 0; row < strings.length; row++) {
    const text = strings[row];
    if (text === null) continue;
    if (misses > CACHE_SLOTS + (row >> 3)) {
      codes[row] = codeOf(text);
      continue;
    }
    const place = fingerprint(text) >>> shift;
    if (labels[cache[place]] !== text) {
      cache[place] = codeOf(text);
      misses++;
    }
    codes[row] = cache[place];
  }
  return { labels, codes };
}

function encodeNumbers({ values, validity }: NumberColumn, format: Format): Dictionary {
  const labels = [null];
  const codeOf = labelEncoder(labels, format);
  const codes = allocate(Int32Array, values.length);
  const small = new Int32Array(SMALL_NUMBERS);
  for (let row = 0; row < values.length; row++) {
    if (validity?.[row] === 0) continue;
    const value = values[row];
    const index = value & (SMALL_NUMBERS - 1);
    codes[row] = Object.is(value, index) ? (small[index] ||= codeOf(value)) : codeOf(value);
  }
  return { labels, codes };
}

/** Only distinct values are decoded. */
function encodeBytes(strings: Utf8Strings, validity: Uint8Array | undefined): Dictionary {
  const { words, ids: codes } = internStrings(strings);
  checkLabelCount(words.offsets.length - 1);
  for (let row = 0; row < codes.length; row++) codes[row] = validity?.[row] === 0 ? 0 : codes[row] + 1;
  return { labels: ([null] as (string | null)[]).concat(decodeStrings(words)), codes };
}

/** `format` gives the labels of all but text. A text column keeps its dictionary, so do not write to the codes. */
export function dictionaryOf(column: Column, format: Format): Dictionary {
  if (column instanceof StringColumn)
    return (column.dictionary ??= column.encoded
      ? encodeBytes(column.encoded, column.validity)
      : encodeTexts(column.strings()));
  if (column instanceof NumberColumn && isNumeric(column.type)) return encodeNumbers(column, format);
  return encodeCells(column.toArray(), format);
}
