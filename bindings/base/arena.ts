// Memory for the columns of one batch, used again by the next. A new array costs a page fault for each 4 KiB,
// which is most of the time of a simple kernel.
import { allocate, type ArrayKind, type TypedArray } from './typed-arrays.js';

let current: Arena | undefined;

/**
 * Storage for the column that a step returns, and for nothing that outlives it. It is not zeroed.
 * It comes from the arena in use, if there is one.
 */
export function columnArray<A extends TypedArray>(Kind: ArrayKind<A>, length: number): A {
  return current ? current.take(Kind, length) : allocate(Kind, length);
}

export function withArena<T>(arena: Arena | undefined, work: () => T): T {
  const outer = current;
  current = arena;
  try {
    return work();
  } finally {
    current = outer;
  }
}

export class Arena {
  /** The bytes asked for since the last `reset`. */
  demand = 0;
  /** Where the column that is being made is to end up. It is handed to the first request of just its kind and length. */
  destination?: TypedArray;
  private memory = new ArrayBuffer(0);

  take<A extends TypedArray>(Kind: ArrayKind<A>, length: number): A {
    const { destination, demand: start } = this;
    this.demand += Math.ceil((length * Kind.BYTES_PER_ELEMENT) / 16) * 16;
    if (destination?.length === length && destination instanceof Kind) {
      this.destination = undefined;
      return destination;
    }
    return this.demand <= this.memory.byteLength
      ? new Kind(this.memory, start, length)
      : allocate(Kind, length);
  }

  /** Frees every array, and makes room for about so many bytes. */
  reset(bytes: number): void {
    if (bytes > this.memory.byteLength) this.memory = allocate(Uint8Array, Math.ceil(1.5 * bytes)).buffer;
    this.demand = 0;
  }
}
