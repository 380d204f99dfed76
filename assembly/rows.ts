import { loadIndex } from './lanes';

/** A row's first entry in a window. Rows have `size` values each, unless `offsets` is not 0. */
@inline export function rowStart(offsets: usize, size: i32, row: i32): i32 {
  return offsets ? loadIndex(offsets, row) - load<i32>(offsets) : row * size;
}
