import { f64At, i32At, loadIndex } from './lanes';
import { sortIntegers } from './sorting';

/** Replaces each hash with its remainder from 0 up to `modulus`. It works in groups of four. */
export function reduceHashes(hashes: usize, count: i32, modulus: i32): void {
  const end = i32At(hashes, count);
  if (popcnt(modulus) == 1) {
    for (let at = hashes; at < end; at += 16)
      v128.store(at, v128.and(v128.load(at), i32x4.splat(modulus - 1)));
    return;
  }
  for (let at = hashes; at < end; at += 4) {
    const remainder = load<i32>(at) % modulus;
    store<i32>(at, remainder + (modulus & (remainder >> 31)));
  }
}

/**
 * Turns each row's term indices into a sparse vector of counts, none above `maxCount`. Gives the number
 * of entries.
 *
 * `offsets` divides `terms` into rows, counted from its own first item. `rowEnds` gets `entryBase` plus the
 * number of entries up to each row's end. `indices` needs room for 16 more than there are terms.
 */
export function countTerms(
  terms: usize,
  offsets: usize,
  rows: i32,
  maxCount: i32,
  indices: usize,
  counts: usize,
  rowEnds: usize,
  entryBase: u32,
): i32 {
  let entries = 0;
  for (let row = 0; row < rows; row++) {
    const count = loadIndex(offsets, row + 1) - loadIndex(offsets, row);
    const sorted = i32At(indices, entries);
    for (let i = 0; i < count; i += 4) v128.store(i32At(sorted, i), v128.load(i32At(terms, i)));
    terms = i32At(terms, count);
    sortIntegers(sorted, count);

    // The sort leaves a larger value after the last, which ends the final run.
    let run = 0;
    for (let i = 0; i < count; i++) {
      const index = loadIndex(sorted, i);
      const endsRun = i32(index != loadIndex(sorted, i + 1));
      store<i32>(i32At(indices, entries), index);
      store<f64>(f64At(counts, entries), <f64>min(++run, maxCount));
      entries += endsRun;
      run &= endsRun - 1;
    }
    store<u32>(i32At(rowEnds, row), entryBase + entries);
  }
  return entries;
}
