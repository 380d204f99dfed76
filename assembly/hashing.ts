// MurmurHash3 (x86, 32 bits) on four strings at a time.
import { i32At } from './lanes';


@inline function rotate(x: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(x, bits), i32x4.shr_u(x, 32 - bits));
}


@inline function scramble(word: v128): v128 {
  return i32x4.mul(rotate(i32x4.mul(word, i32x4.splat(0xcc9e2d51)), 15), i32x4.splat(0x1b873593));
}


@inline function absorb(hash: v128, word: v128): v128 {
  const rotated = rotate(v128.xor(hash, scramble(word)), 13);
  return i32x4.add(i32x4.add(i32x4.shl(rotated, 2), rotated), i32x4.splat(0xe6546b64));
}


@inline function avalanche(hash: v128): v128 {
  hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 16)), i32x4.splat(0x85ebca6b));
  hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(hash, i32x4.shr_u(hash, 16));
}


@inline function loadWords(addresses: v128): v128 {
  let words = v128.load32_zero(<usize>i32x4.extract_lane(addresses, 0));
  words = v128.load32_lane(<usize>i32x4.extract_lane(addresses, 1), words, 1);
  words = v128.load32_lane(<usize>i32x4.extract_lane(addresses, 2), words, 2);
  return v128.load32_lane(<usize>i32x4.extract_lane(addresses, 3), words, 3);
}

/** For each lane, a mask of its lowest `bytes` bytes. */
@inline function lowBytes(bytes: v128): v128 {
  const inEveryByte = i8x16.swizzle(bytes, i32x4(0, 0x04040404, 0x08080808, 0x0c0c0c0c));
  return i8x16.gt_s(inEveryByte, i32x4.splat(0x03020100));
}

/** Spark 2 gives each of the last bytes a whole round, as a signed number. */
@inline function absorbEachByte(hash: v128, tail: v128, bytes: v128): v128 {
  for (let i = 0; i < 3; i++) {
    const byte = i32x4.shr_s(i32x4.shl(tail, 24 - 8 * i), 24);
    hash = v128.bitselect(absorb(hash, byte), hash, i32x4.gt_s(bytes, i32x4.splat(i)));
  }
  return hash;
}

/**
 * Hashes `count` strings, laid out as `Utf8Strings`, where `bytes` is the start of the first. `out` needs
 * room for `count` rounded up to four.
 */
export function hashStrings(
  bytes: usize,
  offsets: usize,
  count: i32,
  seed: i32,
  oldTail: bool,
  out: usize,
): void {
  const base = i32x4.splat(<i32>bytes - load<i32>(offsets));
  for (let i = 0; i < count; i += 4) {
    // Lanes past the last string read no bytes of their own.
    const used = i32x4.gt_s(i32x4.splat(count - i), i32x4(0, 1, 2, 3));
    const starts = v128.load(i32At(offsets, i));
    const lengths = v128.and(
      used,
      i32x4.sub(i32x4.sub(v128.load(i32At(offsets, i), 4), starts), i32x4.splat(1)),
    );
    let addresses = v128.bitselect(i32x4.add(base, starts), i32x4.splat(<i32>bytes), used);
    const tails = i32x4.add(addresses, v128.and(lengths, i32x4.splat(~3)));

    let hash = i32x4.splat(seed);
    let active = i32x4.ne(addresses, tails);
    // Most groups of words need two rounds, so those are not left to a branch.
    for (let round = 0; round < 2 || v128.any_true(active); round++) {
      hash = v128.bitselect(absorb(hash, loadWords(addresses)), hash, active);
      addresses = i32x4.add(addresses, v128.and(active, i32x4.splat(4)));
      active = i32x4.ne(addresses, tails);
    }
    const tailBytes = v128.and(lengths, i32x4.splat(3));
    const tail = v128.and(loadWords(tails), lowBytes(tailBytes));
    hash = oldTail ? absorbEachByte(hash, tail, tailBytes) : v128.xor(hash, scramble(tail));
    v128.store(i32At(out, i), avalanche(v128.xor(hash, lengths)));
  }
}
