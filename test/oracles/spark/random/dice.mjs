import { seeded } from '../../../support/random.js';

/** `seeded`, with the draws that tables and stages are made of. */
export function dice(seed) {
  const random = seeded(seed);
  const between = (low, high) => low + random.below(high - low + 1);
  return {
    ...random,
    between,
    one: (...choices) => random.pick(choices),
    chance: (share) => random.uniform() < share,
    times: (low, high, make) => Array.from({ length: between(low, high) }, (_, i) => make(i)),
    /** From `low` to `high` of the items, none of them twice, in any order. */
    some(items, low, high) {
      const left = [...items];
      const length = Math.min(between(low, high), left.length);
      return Array.from({ length }, () => left.splice(random.below(left.length), 1)[0]);
    },
  };
}
