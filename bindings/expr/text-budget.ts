// A short statement can make text without end, and a full heap ends the process. So text is counted: a statement's
// constants when it is bound, and then the results and operands of each run.
import { checkAllocation, limits } from '../base/limits.js';
import { tooLarge } from '../base/typed-arrays.js';
import type { RunContext } from '../columns/scalar-function.js';
import type { SqlValue } from '../types/cast.js';

/** Even in upper case, which may be three times as long, this is within what every runtime allows a string. */
const MAX_TEXT_LENGTH = 2 ** 27;
/** What a string takes in an array, beside its characters. */
const PIECE_BYTES = 32;

export function textBytesOf(value: SqlValue): number {
  if (typeof value === 'string') return 2 * value.length;
  return Array.isArray(value)
    ? value.reduce<number>((sum, item) => sum + PIECE_BYTES + textBytesOf(item as SqlValue), 0)
    : 0;
}

export function checkTextBytes(context: RunContext, added: number): void {
  checkAllocation("The statement's text", context.textBytes + added);
}

/** Call it before making a string this long. */
export function checkLength(context: RunContext, length: number): void {
  checkTextBytes(context, 2 * length);
  if (length > MAX_TEXT_LENGTH) throw tooLarge(2 * length);
}

/** Call it before making an array of so many strings. */
export function checkPieces(context: RunContext, count: number): void {
  checkTextBytes(context, count * PIECE_BYTES);
}

/** `text.split(separator)`, which stops where there is no room for more. */
export function splitAt(context: RunContext, text: string, separator: string): string[] {
  const pieces = text.split(separator, Math.min(limits.allocationBytes / PIECE_BYTES, text.length) + 1);
  checkPieces(context, pieces.length);
  return pieces;
}
