// The scatter matrix XᵀX, in tiles of 4 × 4 that stay in registers. Its side is `size` rounded up to four.
import { f64At } from './lanes';

/** This many strips stay in the L2 cache while every other strip is multiplied with them. */
const BLOCK_STRIPS = 24;

/**
 * Copies rows, less `centre`, into strips of four slots and `depth` rows, so that a tile reads two strips straight
 * through. `panel` is where the first row goes in the first strip.
 */
export function packCentred(
  values: usize,
  rows: i32,
  size: i32,
  centre: usize,
  panel: usize,
  depth: i32,
): void {
  for (let slot = 0; slot < size; slot += 4, panel = f64At(panel, 4 * (depth - rows))) {
    const left = i64x2.splat(size - slot);
    const lowMask = i64x2.gt_s(left, i64x2(0, 1));
    const highMask = i64x2.gt_s(left, i64x2(2, 3));
    const lowCentre = v128.load(f64At(centre, slot));
    const highCentre = v128.load(f64At(centre, slot), 16);
    for (let row = 0, from = f64At(values, slot); row < rows; row++, from = f64At(from, size), panel += 32) {
      v128.store(panel, v128.and(f64x2.sub(v128.load(from), lowCentre), lowMask));
      v128.store(panel, v128.and(f64x2.sub(v128.load(from, 16), highCentre), highMask), 16);
    }
  }
}


@inline function addToRow(at: usize, low: v128, high: v128): void {
  v128.store(at, f64x2.add(v128.load(at), low));
  v128.store(at, f64x2.add(v128.load(at, 16), high), 16);
}


@inline function addTile(left: usize, right: usize, stripBytes: usize, tile: usize, rowBytes: usize): void {
  let low0 = f64x2.splat(0),
    high0 = low0,
    low1 = low0,
    high1 = low0;
  let low2 = low0,
    high2 = low0,
    low3 = low0,
    high3 = low0;
  const end = left + stripBytes;
  do {
    const low = v128.load(right);
    const high = v128.load(right, 16);
    let x = v128.load64_splat(left);
    low0 = f64x2.add(low0, f64x2.mul(x, low));
    high0 = f64x2.add(high0, f64x2.mul(x, high));
    x = v128.load64_splat(left, 8);
    low1 = f64x2.add(low1, f64x2.mul(x, low));
    high1 = f64x2.add(high1, f64x2.mul(x, high));
    x = v128.load64_splat(left, 16);
    low2 = f64x2.add(low2, f64x2.mul(x, low));
    high2 = f64x2.add(high2, f64x2.mul(x, high));
    x = v128.load64_splat(left, 24);
    low3 = f64x2.add(low3, f64x2.mul(x, low));
    high3 = f64x2.add(high3, f64x2.mul(x, high));
    left += 32;
    right += 32;
  } while (left < end);
  addToRow(tile, low0, high0);
  addToRow(tile + rowBytes, low1, high1);
  addToRow(tile + 2 * rowBytes, low2, high2);
  addToRow(tile + 3 * rowBytes, low3, high3);
}

/**
 * Adds the products of a panel of at least one row to the tiles on and above the diagonal. The rows of tiles are
 * divided among `shares` threads, of which this is number `share`.
 */
export function addScatter(
  panel: usize,
  rows: i32,
  side: i32,
  scatter: usize,
  share: i32,
  shares: i32,
): void {
  const stripBytes = (<usize>rows) << 5;
  for (let block = 0; block < side; block += 4 * BLOCK_STRIPS) {
    const end = min(side, block + 4 * BLOCK_STRIPS);
    for (let i = 4 * share; i < end; i += 4 * shares) {
      for (let j = max(i, block); j < end; j += 4) {
        const tile = f64At(scatter, i * side + j);
        addTile(f64At(panel, i * rows), f64At(panel, j * rows), stripBytes, tile, (<usize>side) << 3);
      }
    }
  }
}

/** Copies what is above the diagonal to below it. */
export function mirrorUpper(matrix: usize, side: i32): void {
  for (let i = 0; i < side; i++) {
    for (let j = 0; j < i; j++)
      store<f64>(f64At(matrix, i * side + j), load<f64>(f64At(matrix, j * side + i)));
  }
}
