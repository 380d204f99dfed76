/** Repeatable random numbers, for tests and benchmarks. */
export function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b9) | 1;
  const uniform = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return {
    uniform,
    normal,
    below: (bound) => Math.floor(uniform() * bound),
    pick: (items) => items[Math.floor(uniform() * items.length)],
    normals: (count) => new Float64Array(count).map(normal),
  };
}
