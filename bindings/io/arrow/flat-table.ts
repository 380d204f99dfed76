import { ensure } from '../columnar/decode-error.js';

const OFFSET_BYTES = 4;

/** A FlatBuffers table, whose fields are found by their slots in the vtable. Reading beyond its bytes throws. */
export class FlatTable {
  private readonly start: number;
  private readonly vtable: number;

  /** `reference` is where the offset to the table is. Each vector that is visited takes its size from `allowance`. */
  constructor(
    readonly view: DataView,
    reference: number,
    private readonly allowance: { bytes: number },
  ) {
    this.start = this.#follow(reference);
    this.vtable = this.start - view.getInt32(this.start, true);
  }

  has(slot: number): boolean {
    return this.#positionOf(slot) !== undefined;
  }

  /** It is 0 if it is left out. */
  integer(slot: number, bytes: 1 | 4 | 8): number {
    const [{ view }, at] = [this, this.#positionOf(slot)];
    if (at === undefined) return 0;
    if (bytes === 8) return Number(view.getBigInt64(at, true));
    return bytes === 4 ? view.getInt32(at, true) : view.getUint8(at);
  }

  table(slot: number): FlatTable {
    ensure(this.has(slot), 'a description is missing');
    return new FlatTable(this.view, this.#positionOf(slot)!, this.allowance);
  }

  /** Where the items of a vector or a string are. */
  vector(slot: number, itemBytes: number): { start: number; length: number } {
    const reference = this.#positionOf(slot);
    if (reference === undefined) return { start: 0, length: 0 };
    const start = this.#follow(reference) + OFFSET_BYTES;
    const length = this.view.getUint32(start - OFFSET_BYTES, true);
    ensure(start + length * itemBytes <= this.view.byteLength, 'a length points beyond its end');
    ensure((this.allowance.bytes -= length * itemBytes) >= 0, 'its descriptions repeat without end');
    return { start, length };
  }

  tables(slot: number): FlatTable[] {
    const { start, length } = this.vector(slot, OFFSET_BYTES);
    return Array.from(
      { length },
      (_, i) => new FlatTable(this.view, start + i * OFFSET_BYTES, this.allowance),
    );
  }

  #follow(reference: number): number {
    const distance = this.view.getInt32(reference, true);
    // Offsets only point forwards, so they form no loop.
    ensure(distance > 0, 'a description points backwards');
    return reference + distance;
  }

  #positionOf(slot: number): number | undefined {
    const { view, vtable } = this;
    const offset = slot < view.getInt16(vtable, true) ? view.getInt16(vtable + slot, true) : 0;
    return offset === 0 ? undefined : this.start + offset;
  }
}
