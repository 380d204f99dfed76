// The scatter matrix times four vectors, straight from the rows, so that a pass over them serves all four.
// The vectors are interleaved two slots at a time, as are their products. Both are padded with zeros to a multiple of
// four slots. The kernels take an even number of rows, and the three doubles after those must be finite.
import { addProduct, sumLanes } from './lanes';


@inline function storeSums(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, f64x2(sumLanes(a), sumLanes(b)));
  v128.store(at, f64x2(sumLanes(c), sumLanes(d)), 16);
}

/** Writes four `weights` for each row: the dot products of the row less `centre` with the `vectors`. */
export function blockWeights(
  values: usize,
  rows: i32,
  size: i32,
  centre: usize,
  vectors: usize,
  weights: usize,
): void {
  const rowBytes = (<usize>size) << 3;
  for (let row = 0; row < rows; row += 2, values += rowBytes << 1, weights += 64) {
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
    storeSums(weights, xA, xB, xC, xD);
    storeSums(weights + 32, yA, yB, yC, yD);
  }
}


@inline function addFour(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, f64x2.add(v128.load(at), a));
  v128.store(at, f64x2.add(v128.load(at, 16), b), 16);
  v128.store(at, f64x2.add(v128.load(at, 32), c), 32);
  v128.store(at, f64x2.add(v128.load(at, 48), d), 48);
}

/** Adds each row less `centre`, times its four `weights`, to the four `products`. Their padding is left undefined. */
export function addBlockProduct(
  values: usize,
  rows: i32,
  size: i32,
  centre: usize,
  weights: usize,
  products: usize,
): void {
  const rowBytes = (<usize>size) << 3;
  const weightsEnd = weights + ((<usize>rows) << 5);
  for (const end = values + rowBytes; values < end; values += 32, centre += 32, products += 128) {
    let xA = f64x2.splat(0),
      xB = xA,
      xC = xA,
      xD = xA;
    let yA = xA,
      yB = xA,
      yC = xA,
      yD = xA;
    for (let at = values, from = weights; from < weightsEnd; at += rowBytes, from += 32) {
      const x = f64x2.sub(v128.load(at), v128.load(centre));
      const y = f64x2.sub(v128.load(at, 16), v128.load(centre, 16));
      let weight = v128.load64_splat(from);
      xA = addProduct(xA, x, weight);
      yA = addProduct(yA, y, weight);
      weight = v128.load64_splat(from, 8);
      xB = addProduct(xB, x, weight);
      yB = addProduct(yB, y, weight);
      weight = v128.load64_splat(from, 16);
      xC = addProduct(xC, x, weight);
      yC = addProduct(yC, y, weight);
      weight = v128.load64_splat(from, 24);
      xD = addProduct(xD, x, weight);
      yD = addProduct(yD, y, weight);
    }
    addFour(products, xA, xB, xC, xD);
    addFour(products + 64, yA, yB, yC, yD);
  }
}
