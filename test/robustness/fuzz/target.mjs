import { CinderError, setLimits } from 'cinderml';
import { readdirSync } from 'node:fs';
import { seeded } from '../../support/random.js';
import { mutateBytes } from './mutate.mjs';

export const TARGETS = readdirSync(new URL('targets', import.meta.url)).map((file) =>
  file.replace('.mjs', ''),
);

/** Those of a small function, under which an allocation that nothing checks stands out. */
const SMALL_LIMITS = { vectorSize: 2 ** 20, expandedBytes: 2 ** 26, allocationBytes: 2 ** 26 };

/** A module of `targets/` exports `samples()` and `run(bytes)`, and may export `words` or its own `mutate`. */
export async function loadTarget(name) {
  const { samples, run, words, mutate = mutateBytes } = await import(`./targets/${name}.mjs`);
  let originals;
  return {
    /** The same seed and number always give the same input. */
    async input(seed, number) {
      originals ??= await samples();
      const random = seeded(seed * 1_000_003 + number);
      return mutate(random.pick(originals), random, originals, words);
    },
    /** Gives whether the input was taken. It throws anything but a `CinderError`. */
    async takes(bytes) {
      const before = setLimits(SMALL_LIMITS);
      try {
        await run(bytes);
        return true;
      } catch (error) {
        if (error instanceof CinderError) return false;
        throw error;
      } finally {
        setLimits(before);
      }
    },
  };
}
