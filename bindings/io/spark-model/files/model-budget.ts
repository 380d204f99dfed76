import { checkLimit } from '../../../base/limits.js';
import { Budget } from '../../columnar/budget.js';

/** The memory used so far. A model may have any number of files, so the limits hold for their sum. */
export class ModelBudget extends Budget {
  private expanded = 0;

  constructor() {
    super(0);
  }

  /** As much as a file's own size is free. */
  credit(file: Uint8Array): void {
    this.spend(-file.length);
  }

  /** Counts bytes that are about to be decompressed. */
  expand(bytes: number): void {
    this.expanded += bytes;
    checkLimit('expandedBytes', this.expanded, (sum) => `The model expands to at least ${sum} bytes.`);
  }
}
