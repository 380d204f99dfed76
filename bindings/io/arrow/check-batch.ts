// flechette trusts the lengths in a file. A damaged one would read as nulls, or ask for billions of values.
import { type Batch, Type } from '@uwdata/flechette';

function ascendWithin(offsets: ArrayLike<number | bigint>, length: number, limit: number): boolean {
  for (let row = 0; row < length; row++) {
    if (!(offsets[row] >= 0 && offsets[row] <= offsets[row + 1] && offsets[row + 1] <= limit)) return false;
  }
  return true;
}

/** Whether the batch's buffers hold as many values as it claims. */
export function isWhole(batch: Batch<unknown>): boolean {
  const { type, length, values, offsets, sizes, children = [] } = batch;
  if (!children.every(isWhole)) return false;
  if (offsets && !sizes && type.typeId !== Type.Union)
    return ascendWithin(offsets, length, (values ?? children[0]).length);
  if (values) return length <= values.length * (type.typeId === Type.Bool ? 8 : 1);
  if (type.typeId === Type.FixedSizeList) return length * type.stride <= children[0].length;
  return type.typeId !== Type.Struct || children.every((child) => length <= child.length);
}
