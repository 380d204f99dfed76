// Element-wise maps over vectors. All work in place.
import { f64At, gather, loadIndex, pairedIndex, scatter } from './lanes';


@inline function shifted(x: v128, shift: v128, scale: v128, offset: v128): v128 {
  return f64x2.add(f64x2.mul(f64x2.sub(x, shift), scale), offset);
}

/** Where `pinning` is set and the scale is 0, anything but NaN gives the offset, even an infinity. */
@inline function affine(x: v128, shift: v128, scale: v128, offset: v128, pinning: v128): v128 {
  const pinned = v128.and(pinning, v128.and(f64x2.eq(scale, f64x2.splat(0)), f64x2.eq(x, x)));
  return v128.bitselect(offset, shifted(x, shift, scale, offset), pinned);
}

/** x becomes (x - shift) × scale + offset. It takes a few slots at a time, whose parameters stay in registers. */
export function affineDense(
  values: usize,
  rows: i32,
  size: i32,
  shift: usize,
  scale: usize,
  offset: usize,
  pins: i32,
): void {
  const pinning = i32x4.splat(pins ? -1 : 0);
  const end = f64At(values, rows * size);
  let slot = 0;
  for (; !pins && slot + 4 <= size; slot += 4) {
    const lowShift = v128.load(f64At(shift, slot));
    const lowScale = v128.load(f64At(scale, slot));
    const lowOffset = v128.load(f64At(offset, slot));
    const highShift = v128.load(f64At(shift, slot), 16);
    const highScale = v128.load(f64At(scale, slot), 16);
    const highOffset = v128.load(f64At(offset, slot), 16);
    for (let at = f64At(values, slot); at < end; at = f64At(at, size)) {
      v128.store(at, shifted(v128.load(at), lowShift, lowScale, lowOffset));
      v128.store(at, shifted(v128.load(at, 16), highShift, highScale, highOffset), 16);
    }
  }
  for (; slot < size; slot += 2) {
    const next = pairedIndex(slot, size);
    const shifts = gather(shift, slot, next);
    const scales = gather(scale, slot, next);
    const offsets = gather(offset, slot, next);
    for (let row = values; row < end; row = f64At(row, size))
      scatter(row, slot, next, affine(gather(row, slot, next), shifts, scales, offsets, pinning));
  }
}

export function affineSparse(
  values: usize,
  indices: usize,
  count: i32,
  shift: usize,
  scale: usize,
  offset: usize,
  pins: i32,
): void {
  const pinning = i32x4.splat(pins ? -1 : 0);
  for (let entry = 0; entry < count; entry += 2) {
    const next = pairedIndex(entry, count);
    const a = loadIndex(indices, entry);
    const b = loadIndex(indices, next);
    const x = gather(values, entry, next);
    scatter(
      values,
      entry,
      next,
      affine(x, gather(shift, a, b), gather(scale, a, b), gather(offset, a, b), pinning),
    );
  }
}

/** Multiplies each value by its slot's factor. */
export function scaleDense(values: usize, rows: i32, size: i32, factors: usize): void {
  const rowBytes = (<usize>size) << 3;
  for (let row = 0; row < rows; row++, values += rowBytes) {
    let at: usize = 0;
    for (; at + 16 <= rowBytes; at += 16)
      v128.store(values + at, f64x2.mul(v128.load(values + at), v128.load(factors + at)));
    if (at < rowBytes) store<f64>(values + at, load<f64>(values + at) * load<f64>(factors + at));
  }
}

export function scaleSparse(values: usize, indices: usize, count: i32, factors: usize): void {
  let entry = 0;
  for (; entry + 2 <= count; entry += 2) {
    const pair = gather(factors, loadIndex(indices, entry), loadIndex(indices, entry + 1));
    v128.store(f64At(values, entry), f64x2.mul(v128.load(f64At(values, entry)), pair));
  }
  if (entry < count) {
    const last = f64At(values, entry);
    store<f64>(last, load<f64>(last) * load<f64>(f64At(factors, loadIndex(indices, entry))));
  }
}
