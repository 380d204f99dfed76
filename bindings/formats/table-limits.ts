// The limits that every reader of tables has.
import { checkLimit } from '../errors/limits.js';

export function checkColumns(count: number): void {
  checkLimit('columns', count, () => `The table has at least ${count} columns.`);
}

export function checkCell(bytes: number): void {
  checkLimit('cellBytes', bytes, () => `A cell has ${bytes} bytes.`);
}

export function checkNesting(depth: number): void {
  checkLimit('nesting', depth, () => `Values are nested ${depth} or more levels deep.`);
}

/** For nulls and zeros that the text leaves out, but that take room in the table. */
export function checkFilling(rows: number, width: number, remedy: string): void {
  checkLimit(
    'allocationBytes',
    rows * width * Float64Array.BYTES_PER_ELEMENT,
    (bytes) => `Filling in what ${rows} rows leave out takes ${bytes} bytes. ${remedy}`,
  );
}
