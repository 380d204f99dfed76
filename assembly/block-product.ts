// The scatter matrix times four vectors, straight from the rows, so that a pass over them serves all four.
import { sumLanes } from './lanes';


@inline function addProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}


@inline function addWeighted(at: usize, x: v128, xWeight: v128, y: v128, yWeight: v128): void {
  v128.store(at, addProduct(addProduct(v128.load(at), x, xWeight), y, yWeight));
}


@inline function total(sums: v128): v128 {
  return f64x2.splat(sumLanes(sums));
}

/**
 * Adds each row less `centre`, times its dot product with each of four `vectors`, to the four `products`.
 * Those take turns two slots at a time, and have zeros after an odd last slot. It takes two rows at a time, so
 * `rows` must be even, and the double after them finite.
 */
export function addBlockProduct(
  values: usize,
  rows: i32,
  size: i32,
  centre: usize,
  vectors: usize,
  products: usize,
): void {
  const rowBytes = (<usize>size) << 3;
  for (let row = 0; row < rows; row += 2, values += rowBytes << 1) {
    const next = values + rowBytes;
    let xA = f64x2.splat(0),
      xB = xA,
      xC = xA,
      xD = xA;
    let yA = xA,
      yB = xA,
      yC = xA,
      yD = xA;
    for (let at: usize = 0, from = vectors; at < rowBytes; at += 16, from += 64) {
      const x = f64x2.sub(v128.load(values + at), v128.load(centre + at));
      const y = f64x2.sub(v128.load(next + at), v128.load(centre + at));
      let vector = v128.load(from);
      xA = addProduct(xA, x, vector);
      yA = addProduct(yA, y, vector);
      vector = v128.load(from, 16);
      xB = addProduct(xB, x, vector);
      yB = addProduct(yB, y, vector);
      vector = v128.load(from, 32);
      xC = addProduct(xC, x, vector);
      yC = addProduct(yC, y, vector);
      vector = v128.load(from, 48);
      xD = addProduct(xD, x, vector);
      yD = addProduct(yD, y, vector);
    }
    const weightXA = total(xA),
      weightXB = total(xB),
      weightXC = total(xC),
      weightXD = total(xD);
    const weightYA = total(yA),
      weightYB = total(yB),
      weightYC = total(yC),
      weightYD = total(yD);
    for (let at: usize = 0, to = products; at < rowBytes; at += 16, to += 64) {
      const x = f64x2.sub(v128.load(values + at), v128.load(centre + at));
      const y = f64x2.sub(v128.load(next + at), v128.load(centre + at));
      addWeighted(to, x, weightXA, y, weightYA);
      addWeighted(to + 16, x, weightXB, y, weightYB);
      addWeighted(to + 32, x, weightXC, y, weightYC);
      addWeighted(to + 48, x, weightXD, y, weightYD);
    }
  }
}
