// A short statement can make text without end, and a full heap ends the process. So the text that a statement holds
// is counted: its constants when it is planned, and then the results and operands of one table, batch or row.
import { limits } from '../../base/limits.js';
import { checkAllocation } from '../../base/sizes.js';
import { tooLarge } from '../../base/typed-arrays.js';
import type { Evaluate, Value } from './expression.js';

/** Even in upper case, which may be three times as long, this is within what every runtime allows a string. */
const LONGEST_TEXT = 2 ** 27;
/** What a string takes in an array, beside its characters. */
const PIECE_BYTES = 32;

/** One count serves every statement, since nothing else runs while an expression does. */
export const held = { bytes: 0 };

export function bytesOf(value: Value): number {
  if (typeof value === 'string') return 2 * value.length;
  return Array.isArray(value)
    ? value.reduce<number>((sum, item) => sum + PIECE_BYTES + bytesOf(item as Value), 0)
    : 0;
}

const checkRoom = (bytes: number): void => checkAllocation("The statement's text", held.bytes + bytes);

/** Call it before making a string this long. */
export function checkLength(length: number): void {
  checkRoom(2 * length);
  if (length > LONGEST_TEXT) throw tooLarge(2 * length);
}

export function checkPieces(count: number): void {
  checkRoom(count * PIECE_BYTES);
}

/** `text.split(separator)`, which stops where there is no room for more. */
export function splitAt(text: string, separator: string): string[] {
  const pieces = text.split(separator, Math.min(limits.allocationBytes / PIECE_BYTES, text.length) + 1);
  checkPieces(pieces.length);
  return pieces;
}

/** Counts the result of `evaluate`, in place of its operands. */
export function counted(evaluate: Evaluate): Evaluate {
  return (row) => {
    const before = held.bytes;
    const value = evaluate(row);
    held.bytes = before + bytesOf(value);
    checkRoom(0);
    return value;
  };
}

/** The text in the results of a statement's steps, on the table, batch or row that is at hand. */
export class Results {
  bytes = 0;
  #steps = 0;
  #latest = 0;

  /** Gives a step the function to call when it starts. Steps run in order, so an earlier one starts a new count. */
  addStep(): () => void {
    const step = this.#steps++;
    return () => {
      if (step <= this.#latest) this.bytes = 0;
      this.#latest = step;
    };
  }
}
