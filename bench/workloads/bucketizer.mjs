import { Bucketizer, DataFrame } from 'cinderml';
import { seeded } from '../../test/support/random.js';
import { memoryCopy } from './answers.mjs';

/** A branch-free binary search, into the same narrow storage that the library uses. */
function plainBuckets(values, splits) {
  const buckets = splits.length - 1;
  const bounds = new Float64Array(2 ** Math.ceil(Math.log2(buckets))).fill(Infinity);
  bounds.set(splits.slice(0, buckets));
  const found = buckets < 256 ? new Uint8Array(values.length) : new Uint16Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    let bucket = 0;
    for (let stride = bounds.length >> 1; stride > 0; stride >>= 1)
      bucket += stride & -(value >= bounds[bucket + stride]);
    found[i] = bucket;
  }
  return found;
}

function makeData(count, buckets) {
  const values = seeded(2).normals(count);
  // Buckets of equal frequency, so that no branch could be predicted.
  const sample = values.slice(0, 1_000_000).sort();
  const inner = Array.from(
    { length: buckets - 1 },
    (_, i) => sample[Math.floor(((i + 1) * sample.length) / buckets)],
  );
  return { values, splits: Float64Array.from([-Infinity, ...inner, Infinity]) };
}

export const bucketizer = (buckets, reach) => ({
  kind: 'bucketizer',
  title: `Bucketizer, 10M values, ${buckets.toLocaleString('en')} buckets`,
  reach,
  data: (times) => makeData(10e6 * times, buckets),
  contenders: {
    cinderml: ({ values, splits }) => ({
      run: () =>
        new Bucketizer({ inputCol: 'x', outputCol: 'y', splits })
          .transform(DataFrame.fromColumns({ x: values }))
          .column('y'),
      answer: (column) => column.toTypedArray(),
    }),
    'plain JS': ({ values, splits }) => ({
      run: () => plainBuckets(values, splits),
      answer: (found) => found,
    }),
    'memory copy': ({ values }) => memoryCopy(values),
  },
});
