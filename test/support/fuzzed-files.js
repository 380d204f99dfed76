// What the fuzz targets of Parquet and Arrow share.
import { readdirSync, readFileSync } from 'node:fs';
import { mutateBytes } from '../robustness/fuzz/mutate.mjs';

const FOLDER = new URL('../fixtures/files/', import.meta.url);
const LARGE_VARINTS = [
  [0xfe, 0xff, 0xff, 0xff, 0x07],
  [0xff, 0xff, 0xff, 0xff, 0x0f],
  [0x80, 0x80, 0x80, 0x08],
];
const LARGE_INTEGERS = [
  [0xff, 0xff, 0xff, 0x7f],
  [0xff, 0xff, 0xff, 0xff],
  [0, 0, 0, 1],
  [0, 0, 0, 0],
];

export const filesLike = (pattern) =>
  readdirSync(FOLDER)
    .filter((name) => pattern.test(name))
    .map((name) => new Uint8Array(readFileSync(new URL(name, FOLDER))));

/** These files are found by offsets, so most edits keep the length, or else nearly all would be refused at once. */
export function mutate(sample, random, others) {
  if (random.below(16) === 0) return mutateBytes(sample, random, others);
  const bytes = sample.slice();
  for (let left = random.pick([1, 1, 2, 5]); left > 0; left--) {
    const at = random.below(bytes.length - 8);
    random.pick([
      () => (bytes[at] = random.below(256)),
      () => (bytes[at] ^= 1 << random.below(8)),
      () => (bytes[at] += random.pick([-2, -1, 1, 2])),
      () => bytes.set(random.pick(LARGE_VARINTS), at),
      () => bytes.set(random.pick(LARGE_INTEGERS), at - (at % 4)),
    ])();
  }
  return bytes;
}
