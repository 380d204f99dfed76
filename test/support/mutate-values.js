// Edits a tree of plain values, so that an input gets past the parser and reaches the checks behind it.

const NUMBERS = [
  0,
  1,
  -1,
  2,
  3,
  0.5,
  -0,
  255,
  256,
  65536,
  2 ** 20,
  2 ** 20 + 1,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 53,
];
const EXTREMES = [-(2 ** 31), 1e308, 5e-324, NaN, Infinity, -Infinity];
const TEXTS = [
  '',
  '__proto__',
  'constructor',
  'toString',
  '../up',
  '/root',
  '\0',
  '\ud800',
  'é😀',
  '1',
  'NaN',
];
const MISFITS = [null, true, false, 0, 'text', [], {}, [[]], [null], 2n ** 63n - 1n];

const isTree = (value) => typeof value === 'object' && value !== null;

/** Each `[parent, key]` in a tree. Few of a long array's items count, lest they crowd out the rest. */
function placesIn(tree, random, places = []) {
  const keys = Array.isArray(tree) && tree.length > 3 ? [0, random.below(tree.length)] : Object.keys(tree);
  for (const key of keys) {
    places.push([tree, key]);
    if (isTree(tree[key])) placesIn(tree[key], random, places);
  }
  return places;
}

function resized(items, random) {
  const { length } = items;
  const wanted = random.pick([0, 1, length - 1, length + 1, 2 * length, length < 40 ? 300 : length >> 1]);
  return Array.from({ length: wanted }, (_, i) => structuredClone(length > 0 ? items[i % length] : 0));
}

function nearby(value, random) {
  if (typeof value === 'boolean') return !value;
  if (typeof value === 'bigint') return random.pick([0n, -1n, value + 1n, 2n ** 63n - 1n]);
  if (typeof value === 'string')
    return random.pick([random.pick(TEXTS), value.slice(1), value + value, value.toUpperCase()]);
  if (typeof value === 'number')
    return random.pick([value + 1, value - 1, -value, random.pick(NUMBERS), random.pick(EXTREMES)]);
  if (Array.isArray(value)) return random.below(4) ? resized(value, random) : value.toReversed();
  return random.pick([...NUMBERS, ...TEXTS]);
}

/** A copy after one to three edits. `other` lends values, and `special` makes those that only this format has. */
export function mutateValues(sample, random, other, special = () => random.pick(MISFITS)) {
  const copy = structuredClone(sample);
  for (let left = random.pick([1, 1, 1, 2, 3]); left > 0; left--) {
    const places = placesIn(copy, random);
    if (places.length === 0) break;
    const [parent, key] = random.pick(places);
    const value = parent[key];
    const borrowed = (from) => {
      const alike = from.map(([tree, at]) => tree[at]).filter((each) => typeof each === typeof value);
      return random.pick(alike) ?? null;
    };
    const set = (changed) => (parent[key] = structuredClone(changed));
    random.pick([
      ...Array(5).fill(() => set(nearby(value, random))),
      () => set(borrowed(places)),
      () => set(borrowed(placesIn(other, random))),
      () => set(random.pick(MISFITS)),
      () => set(special(value)),
      () => (Array.isArray(parent) ? parent.splice(key, 1) : delete parent[key]),
      () => {
        // Lengths that still agree get past the checks that compare them.
        const length = random.pick([0, 1, 2, 5]);
        for (const each of Object.values(parent)) {
          if (!Array.isArray(each) || each.length === 0) continue;
          while (each.length < length) each.push(structuredClone(each.at(-1)));
          each.length = length;
        }
      },
    ])();
  }
  return copy;
}
