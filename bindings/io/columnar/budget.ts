import { checkLimit } from '../../base/limits.js';

/** The bytes of a value in a column, of a JS value, and of a JS array or object. */
export const [STORED_BYTES, VALUE_BYTES, CONTAINER_BYTES] = [8, 16, 64];

/** Counts what a reader is about to allocate, since a few bytes of a file can stand for any number of values. */
export class Budget {
  private spent: number;

  /** As much as the input's own size is free. */
  constructor(inputBytes: number) {
    this.spent = -inputBytes;
  }

  /** For memory that is freed before more is allocated. */
  checkTemporary(bytes: number): void {
    checkLimit(
      'allocationBytes',
      this.spent + bytes,
      (total) => `Reading it takes at least ${total} bytes more than the file has.`,
    );
  }

  spend(bytes: number): void {
    this.checkTemporary(bytes);
    this.spent += bytes;
  }
}

export function checkExpansion(bytes: number): void {
  checkLimit('expandedBytes', bytes, () => `A page expands to ${bytes} bytes.`);
}
