// Memory for the columns of one batch, used again by the next. A new array costs a page fault for each 4 KiB,
// which is most of the time of a simple kernel.
import { allocate, type Allocator, type TypedArray } from '../../base/typed-arrays.js';

export class Arena {
  /** The bytes asked for since the last `reset`. */
  demand = 0;
  /** Where the column that is being made is to end up. It is handed to the first request of just its kind and length. */
  outputBuffer?: TypedArray;
  private memory = new ArrayBuffer(0);

  /** The array is not zeroed, and lasts until the next `reset`. */
  readonly allocate: Allocator = (Kind, length) => {
    const { outputBuffer, demand: start } = this;
    this.demand += Math.ceil((length * Kind.BYTES_PER_ELEMENT) / 16) * 16;
    if (outputBuffer?.length === length && outputBuffer instanceof Kind) {
      this.outputBuffer = undefined;
      return outputBuffer;
    }
    return this.demand <= this.memory.byteLength
      ? new Kind(this.memory, start, length)
      : allocate(Kind, length);
  };

  /** Frees every array, and makes room for about so many bytes. */
  reset(bytes: number): void {
    if (bytes > this.memory.byteLength) this.memory = allocate(Uint8Array, Math.ceil(1.5 * bytes)).buffer;
    this.demand = 0;
  }
}
