import {
  bucketsByCounting,
  bucketsByGrid,
  buildBucketGrid,
  markOutside,
  narrowIndices,
  toOrderKeys,
} from '../bucketing';
import { Block, LENGTHS, randomBelow, randomDoubles, randomIndices, same } from './support';

const CELLS = 4;

function checkBuckets(count: i32, buckets: i32): void {
  const splits = new Block((buckets + 1) * 8);
  splits.setDouble(0, -15);
  for (let i = 1; i <= buckets; i++)
    splits.setDouble(i, splits.double(i - 1) + <f64>(1 + randomBelow(3)) / 2);
  const highest = splits.double(buckets);
  const origin = splits.double(1);
  const density = <f64>(CELLS - 1) / (highest - origin);
  const grid = new Block(CELLS * 4);
  const mostInCell = buildBucketGrid(splits.address, buckets, origin, density, grid.address, CELLS);

  const keys = new Block((3 * buckets + 2) * 8);
  memory.copy(keys.address, splits.address, splits.bytes);
  toOrderKeys(keys.address, buckets);
  for (let i = buckets; i < 3 * buckets + 2; i++) store<i64>(keys.address + i * 8, i64.MAX_VALUE);

  const room = (count + 7) & ~7;
  const values = randomDoubles(room);
  values.setDouble(randomBelow(count), NaN);
  const counted = new Block(room * 4);
  const searched = new Block(room * 4);
  const countedKeys = values.copy();
  const searchedKeys = values.copy();
  same(bucketsByCounting(countedKeys.address, count, keys.address, buckets, highest, counted.address), 1);
  markOutside(countedKeys.address, count, keys.address, buckets, highest, counted.address);
  const stride = 1 << (31 - clz(mostInCell));
  same(
    bucketsByGrid(
      searchedKeys.address,
      count,
      keys.address,
      buckets,
      highest,
      searched.address,
      origin,
      density,
      grid.address,
      CELLS,
      stride,
    ),
    1,
  );
  markOutside(searchedKeys.address, count, keys.address, buckets, highest, searched.address);

  for (let i = 0; i < count; i++) {
    const x = values.double(i);
    let expected = buckets;
    for (let bucket = 0; bucket < buckets; bucket++)
      if (x >= splits.double(bucket) && x <= highest) expected = bucket;
    same(counted.int(i), expected);
    same(searched.int(i), expected);
  }
  counted.expectIntact();
  searched.expectIntact();
  grid.expectIntact();
}

describe('bucketing', () => {
  test('each count of values', () => {
    LENGTHS.forEach((count) => checkBuckets(count, 30));
  });

  test('each count of buckets', () => {
    LENGTHS.forEach((buckets) => checkBuckets(50, buckets + 1));
  });

  test('narrowing each count of indices', () => {
    LENGTHS.forEach((count) => {
      for (let width = 1; width <= 2; width++) {
        const given = randomIndices((count + 7) & ~7, 1 << (8 * width));
        const packed = given.copy();
        narrowIndices(packed.address, count, width);
        for (let i = 0; i < count; i++) {
          same(
            width == 1 ? <i32>load<u8>(packed.address + i) : <i32>load<u16>(packed.address + 2 * i),
            given.int(i),
          );
        }
        packed.expectIntact();
      }
    });
  });
});
