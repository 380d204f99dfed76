// Memory for the specs. Every block is followed by a pattern, so that a write past its end shows.

const GUARD_BYTES = 64;
const GUARD: u8 = 0xa5;

/** Lengths on both sides of every SIMD width and unrolled step that the kernels use. */
export const LENGTHS: i32[] = [1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129];

export class Block {
  readonly address: usize;

  constructor(readonly bytes: i32) {
    this.address = heap.alloc(bytes + GUARD_BYTES);
    memory.fill(this.address, 0, bytes);
    memory.fill(this.address + bytes, GUARD, GUARD_BYTES);
  }

  double(index: i32): f64 {
    return load<f64>(this.address + index * 8);
  }

  setDouble(index: i32, value: f64): void {
    store<f64>(this.address + index * 8, value);
  }

  int(index: i32): i32 {
    return load<i32>(this.address + index * 4);
  }

  setInt(index: i32, value: i32): void {
    store<i32>(this.address + index * 4, value);
  }

  copy(): Block {
    const twin = new Block(this.bytes);
    memory.copy(twin.address, this.address, this.bytes);
    return twin;
  }

  expectIntact(): void {
    for (let i = 0; i < GUARD_BYTES; i++) same<u8>(load<u8>(this.address + this.bytes + i), GUARD);
  }
}

/** `expect(…).toBe`, which is too slow to call for each of a million values that are right. */
export function same<T>(actual: T, expected: T): void {
  if (actual != expected) expect<T>(actual).toBe(expected);
}

let state: u32 = 0x9e3779b9;

export function randomBelow(bound: i32): i32 {
  state ^= state << 13;
  state ^= state >> 17;
  state ^= state << 5;
  return <i32>(state % <u32>bound);
}

/** Small whole numbers, whose sums and products are exact in any order. */
export function randomDoubles(count: i32): Block {
  const block = new Block(count * 8);
  for (let i = 0; i < count; i++) block.setDouble(i, <f64>(randomBelow(41) - 20));
  return block;
}

/** Numbers above 0 that use every bit, so that a sum in another order gives other bits. */
export function randomFractions(count: i32): Block {
  const block = new Block(count * 8);
  for (let i = 0; i < count; i++) block.setDouble(i, <f64>(1 + randomBelow(100000)) / 997);
  return block;
}

/** The offsets of sparse rows of up to `longest` entries, which start past 0 as a window's do. */
export function randomOffsets(rows: i32, longest: i32): Block {
  const offsets = new Block((rows + 1) * 4);
  offsets.setInt(0, 11);
  for (let row = 0; row < rows; row++) offsets.setInt(row + 1, offsets.int(row) + randomBelow(longest + 1));
  return offsets;
}

export function randomIndices(count: i32, bound: i32): Block {
  const block = new Block(count * 4);
  for (let i = 0; i < count; i++) block.setInt(i, randomBelow(bound));
  return block;
}
