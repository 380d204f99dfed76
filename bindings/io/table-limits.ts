// The limits that every reader of tables has.
import { checkLimit, limits, pastLimit } from '../base/limits.js';

export function checkColumns(count: number): void {
  checkLimit('columns', count, () => `The table has at least ${count} columns.`);
}

export function checkCell(bytes: number): void {
  if (bytes > limits.cellBytes) throw pastLimit('cellBytes', `A cell has ${bytes} bytes.`);
}

export function checkNesting(depth: number): void {
  if (depth > limits.nesting) throw pastLimit('nesting', `There are ${depth} or more levels of nesting.`);
}

/** For the nulls that the text leaves out, but that take memory in the table. */
export function checkImpliedNulls(cells: number, remedy: string): void {
  const describe = (bytes: number): string =>
    `The cells that the rows leave out take ${bytes} bytes. ${remedy}`;
  checkLimit('allocationBytes', cells * Float64Array.BYTES_PER_ELEMENT, describe);
}
