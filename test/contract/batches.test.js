// However a table is cut into batches, every stage learns the same but for rounding, and gives the same bits.
import fc from 'fast-check';
import { test } from 'vitest';
import { joined, randomRanges, saved, sliceOf } from '../support/batches.js';
import { assertSame, assertSameTable, BITS } from '../support/compare.js';
import { randoms, SEED } from '../support/drawn.js';
import { plainTable } from '../support/library.js';
import { fitted, sampleOf, SAMPLES } from '../support/stage-samples.js';

test.each(SAMPLES)('%s', (...sample) => {
  const property = fc.asyncProperty(
    randoms,
    fc.integer({ min: 40, max: 700 }),
    fc.constantFrom(2, 8, 100),
    async (random, rows, parts) => {
      const { stage, frame } = sampleOf(sample, rows, { seed: random.below(1000) });
      const cut = () =>
        randomRanges(rows, random, Math.ceil((2 * rows) / parts)).map((range) => sliceOf(frame, ...range));
      const whole = fitted(stage, frame);
      // Each pass is cut differently.
      if (stage.fit) assertSame(saved(await stage.fitStream(cut)), saved(whole));
      assertSameTable(await joined(whole.transformStream(cut)), plainTable(whole.transform(frame)), BITS);
    },
  );
  return fc.assert(property, { numRuns: 5, seed: SEED, endOnFailure: true });
});
