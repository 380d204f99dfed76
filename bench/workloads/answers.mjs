// A result reduced to numbers that every peer can give, whatever its layout.

/** The sum of each row's values, from `toMatrix` or `toCsr`. */
export function rowSums({ values, size, offsets }) {
  const startOf = (row) => (offsets ? offsets[row] : row * size);
  return Float64Array.from({ length: offsets ? offsets.length - 1 : values.length / size }, (_, row) => {
    let sum = 0;
    for (let entry = startOf(row), end = startOf(row + 1); entry < end; entry++) sum += values[entry];
    return sum;
  });
}

/** Codes renumbered in the order in which they first appear, since libraries order labels differently. */
export function byFirstAppearance(codes) {
  const seen = new Map();
  return Float64Array.from(codes, (code) => seen.get(code) ?? seen.set(code, seen.size).size - 1);
}

/** The floor: the input copied into memory that has been written before. It has no answer. */
export function memoryCopy(input) {
  const target = input.slice();
  return { run: () => target.set(input) };
}
