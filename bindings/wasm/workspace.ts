import { type ArrayKind, tooLarge, type TypedArray } from '../base/typed-arrays.js';
import { instantiate, type Kernels } from './instance.js';

const PAGE_BYTES = 65536;
/** Kernels may read this far past a region's end, so that the last SIMD load needs no special case. */
const SLACK_BYTES = 64;
/** Linear memory cannot shrink, so an instance that grew past this is dropped after the call. */
const RETAINED_BYTES = 64 * 2 ** 20;

/** Past this, the models' arrays are dropped after the call, to be copied in again when they are next used. */
const RESIDENT_BYTES = 16 * 2 ** 20;

/** A stretch of linear memory, valid until the `withKernels` call that reserved it returns. */
export class Region<A extends TypedArray> {
  private view: A;

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly Kind: ArrayKind<A>,
    /** The pointer to give a kernel. */
    readonly address: number,
    readonly length: number,
  ) {
    this.view = new Kind(memory.buffer, address, length);
  }

  /** A view, which goes stale when more memory is reserved. Copy out of it; never return it. */
  get array(): A {
    if (this.view.length !== this.length)
      this.view = new this.Kind(this.memory.buffer, this.address, this.length);
    return this.view;
  }

  addressOf(index: number): number {
    return this.address + index * this.Kind.BYTES_PER_ELEMENT;
  }

  /** A view of the first `count` items. */
  head(count: number): A {
    return this.array.subarray(0, count) as A;
  }
}

/**
 * Hands out linear memory as a stack, so that a callback may call back into the library. Models' arrays stay resident
 * below the stack, from one call to the next.
 */
export class Workspace {
  top: number;
  /** Where the resident arrays end. */
  bottom: number;
  residents = new WeakMap<object, unknown>();

  constructor(readonly kernels: Kernels) {
    this.top = this.bottom = kernels.heapBase();
  }

  /** What `prepare` makes of a model's array, which must never change. Call it before reserving anything else. */
  resident<T>(array: object, prepare: () => T): T {
    if (this.residents.has(array)) return this.residents.get(array) as T;
    const isStackEmpty = this.top === this.bottom;
    const prepared = prepare();
    if (isStackEmpty) {
      this.bottom = this.top;
      this.residents.set(array, prepared);
    }
    return prepared;
  }

  /** A resident copy of a model's array. */
  pin<A extends TypedArray>(Kind: ArrayKind<A>, values: ArrayLike<A[number]>): Region<A> {
    return this.resident(values, () => this.copy(Kind, values));
  }

  evictResidents(): void {
    this.top = this.bottom = this.kernels.heapBase();
    this.residents = new WeakMap();
  }

  /** Room for `length` items, aligned to 16 bytes. It holds whatever an earlier call left there. */
  reserve<A extends TypedArray>(Kind: ArrayKind<A>, length: number): Region<A> {
    const { memory } = this.kernels;
    const address = Math.ceil(this.top / 16) * 16;
    const end = address + length * Kind.BYTES_PER_ELEMENT + SLACK_BYTES;
    const missing = end - memory.buffer.byteLength;
    try {
      if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    } catch (cause) {
      throw tooLarge(end, cause);
    }
    this.top = end;
    return new Region(memory, Kind, address, length);
  }

  zeros<A extends TypedArray>(Kind: ArrayKind<A>, length: number): Region<A> {
    const region = this.reserve(Kind, length);
    new Uint8Array(this.kernels.memory.buffer, region.address, length * Kind.BYTES_PER_ELEMENT).fill(0);
    return region;
  }

  copy<A extends TypedArray>(Kind: ArrayKind<A>, values: ArrayLike<A[number]>): Region<A> {
    const region = this.reserve(Kind, values.length);
    region.array.set(values as never);
    return region;
  }
}

/** Whether a model's array is resident, or would stay so if it were pinned now. */
export function canKeep({ top, bottom, residents }: Workspace, array: TypedArray): boolean {
  const hasRoom = top + array.byteLength + 2 * SLACK_BYTES <= RESIDENT_BYTES;
  return residents.has(array) || (hasRoom && top === bottom);
}

let shared: Workspace | undefined;
let depth = 0;

/** Keeps the instance and its resident arrays until `work` ends, however large they are. */
export function keepingResidents<T>(work: () => T): T {
  depth++;
  try {
    return work();
  } finally {
    if (--depth === 0 && shared) {
      if (shared.kernels.memory.buffer.byteLength > RETAINED_BYTES) shared = undefined;
      else if (shared.bottom > RESIDENT_BYTES) shared.evictResidents();
    }
  }
}

/** Runs `work` with the kernels, and then frees all that it reserved. */
export function withKernels<T>(work: (kernels: Kernels, space: Workspace) => T): T {
  const space = (shared ??= new Workspace(instantiate()));
  const { top } = space;
  return keepingResidents(() => {
    try {
      return work(space.kernels, space);
    } finally {
      space.top = Math.max(top, space.bottom);
    }
  });
}
