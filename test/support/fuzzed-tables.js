// What the fuzz targets of the table formats share.
import { CinderError } from 'cinderml';
import assert from 'node:assert/strict';
import { plainTable } from './plain-form.js';

const FIRST_LETTER = 'A'.charCodeAt(0);

/** Each text with each set of options, which a first letter names. Add options at the end, for the kept inputs' sake. */
export function withOptions(texts, options) {
  const encoded = texts.map((text) => Buffer.from(text));
  return {
    samples: () =>
      options.flatMap((_, i) => encoded.map((bytes) => new Uint8Array([FIRST_LETTER + i, ...bytes]))),
    split: (bytes) => [bytes.subarray(1), options[bytes[0] - FIRST_LETTER] ?? {}],
  };
}

/** Runs a check in which a refusal is a fault too. */
export async function unrefused(check) {
  try {
    await check();
  } catch (error) {
    throw error instanceof CinderError ? new Error(`It was refused: ${error.message}`) : error;
  }
}

export const assertSameTable = (actual, expected) =>
  assert.deepEqual(plainTable(actual), plainTable(expected));

/** A whole number as it is once its column has widened to double. It has no negative zero. */
const widened = (cell, type) =>
  Array.isArray(cell) && type.startsWith('array')
    ? cell.map((item) => widened(item, type.slice('array<'.length, -1)))
    : type === 'double' && cell !== null
      ? Number(cell) + 0
      : cell;

/** Batches make up the table that the whole reader gave, unless they `mayRefuse` and do. */
export async function assertSameBatches(batches, whole, mayRefuse = true) {
  const tables = [];
  const gather = async () => {
    for await (const batch of batches) tables.push(plainTable(batch));
  };
  try {
    await (mayRefuse ? gather() : unrefused(gather));
  } catch (error) {
    if (error instanceof CinderError) return;
    throw error;
  }
  const { schema, rows } = plainTable(whole);
  const settled = (row) => row.map((cell, i) => widened(cell, schema[i][1]));
  assert.deepEqual(tables.at(-1).schema, schema);
  assert.deepEqual(tables.flatMap((table) => table.rows).map(settled), rows.map(settled));
}

/** It differs between inputs, and gives a long one few batches. */
export const batchBytesFor = ({ length }) => Math.ceil(length / (2 + (length % 23))) || 1;
