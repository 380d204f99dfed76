// Each kernel, reached through its stage or its wrapper, gives what a plain loop gives.
import * as cinderml from 'cinderml';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hashString, indexOfHash } from '../../../bindings/types/spark-hash.js';
import { allocate } from '../../../bindings/base/typed-arrays.js';
import { distancesFromRows } from '../../../bindings/wasm/distances.js';
import { projectRows } from '../../../bindings/wasm/projection.js';
import { countLineEnds, firstInvalidUtf8, includesPair, isAscii } from '../../../bindings/wasm/scanning.js';
import { addWeightedRows } from '../../../bindings/wasm/statistics.js';
import { WINDOW_BYTES } from '../../../bindings/base/ranges.js';
import { assertSame } from '../../support/compare.js';
import { forAll, lengths, list, matrices, numbers, randoms, sum } from '../../support/drawn.js';
import { xy } from '../../support/vectors.js';

const { DataFrame } = cinderml;
const RUNS = 24;
const EXACTLY = { tolerance: 0 };

const stage = (name, params) => new cinderml[name]({ ...xy, ...params });
const outputOf = (transformer, frame) => transformer.transform(frame).column('y');
const dot = (a, b) => sum(a.map((value, i) => value * b[i]));
const lowest = (values) => values.reduce((least, value) => (value < least ? value : least), Number.MAX_VALUE);
const highest = (values) => -lowest(values.map((value) => -value));

function assertRows(column, expected, rules) {
  assertSame([...column.toMatrix().values], expected.flat(), rules);
}

/** Spark's exact quantile: NaN is left out, and the value has the rank ceil(p × n). */
function quantile(values, probability) {
  const sorted = Float64Array.from(values.filter((value) => !Number.isNaN(value))).sort();
  return sorted[Math.max(0, Math.ceil(probability * sorted.length) - 1)];
}

describe('columns of numbers', () => {
  const columns = fc
    .tuple(randoms, lengths(), fc.constantFrom(0, 5, 500))
    .map(([random, length, special]) => [...numbers(random, length, special)]);
  const frameOf = (x) => DataFrame.fromColumns({ x: Float64Array.from(x) });

  test('thresholds', () =>
    forAll(RUNS, columns, fc.constantFrom(0, -0, 1, -1.5, Infinity, -Infinity, NaN), (x, threshold) => {
      const marks = x.map((value) => Number(value > threshold));
      assertSame(outputOf(stage('Binarizer', { threshold }), frameOf(x)).toArray(), marks, EXACTLY);
    }));

  test('buckets', () =>
    forAll(RUNS, columns, randoms, fc.constantFrom(1, 3, 11, 12, 13, 254, 255, 300), (x, random, count) => {
      const inner = new Set([0, ...numbers(random, count, 0)]);
      const splits = [-Infinity, ...Float64Array.from(inner).sort(), Infinity];
      // Java puts -0 below 0.
      const bucketOf = (value) =>
        Number.isNaN(value)
          ? splits.length - 1
          : splits.slice(0, -1).findLastIndex((split) => split <= (Object.is(value, -0) ? -5e-324 : value));
      const found = outputOf(stage('Bucketizer', { splits, handleInvalid: 'keep' }), frameOf(x));
      assertSame(found.toArray(), x.map(bucketOf), EXACTLY);
    }));

  test('quantiles', () =>
    forAll(RUNS, columns, randoms, fc.integer({ min: 1, max: 40 }), (x, random, count) => {
      fc.pre(!x.every(Number.isNaN));
      const probabilities = [0, 1, ...list(count, random.uniform)];
      expect(frameOf(x).approxQuantile('x', probabilities)).toEqual(probabilities.map((p) => quantile(x, p)));
    }));

  test('numbers and text in a CSV file', () =>
    forAll(RUNS, randoms, lengths(Math.floor(WINDOW_BYTES / 30)), (random, rows) => {
      const spellings = [
        String,
        (x) => x.toFixed(random.below(18)),
        (x) => x.toExponential(random.below(20)),
      ];
      const spell = (x) =>
        Number.isFinite(x) && x !== 0
          ? random.pick(spellings)(x * 10 ** (random.below(30) - 15))
          : Object.is(x, -0)
            ? '-0.0'
            : String(x);
      const spelt = Array.from(numbers(random, rows, 5), spell);
      const texts = list(
        rows,
        () => `t${list(random.below(20), () => random.pick([...'ab,"é\n日'])).join('')}`,
      );
      const lines = spelt.map((cell, row) => `${cell},"${texts[row].replaceAll('"', '""')}"\n`);
      const options = {
        header: false,
        sep: ',',
        escape: '"',
        multiLine: true,
        schema: { x: 'double', t: 'string' },
      };
      const frame = cinderml.readCsv(lines.join(''), options);
      expect(frame.column('x').toArray()).toEqual(spelt.map(Number));
      expect(frame.column('t').toArray()).toEqual(texts);
    }));
});

describe('columns of vectors', () => {
  test('assembly', () =>
    forAll(RUNS, matrices(), fc.integer({ min: 0, max: 9 }), ({ frame, cells, rows, random }, count) => {
      const parts = list(count, (i) => [
        `n${i}`,
        [Float64Array, Float32Array, Int32Array][i % 3].from(numbers(random, rows, 3)),
      ]);
      const wider = DataFrame.fromColumns({ x: frame.column('x'), ...Object.fromEntries(parts) });
      const hint = new cinderml.VectorSizeHint({ inputCol: 'x', size: cells[0].length });
      const inputCols = [...parts.map(([name]) => name), 'x'];
      const assembler = new cinderml.VectorAssembler({ inputCols, outputCol: 'y', handleInvalid: 'keep' });
      const expected = cells.map((row, at) => [...parts.map(([, values]) => values[at]), ...row]);
      assertRows(outputOf(assembler, hint.transform(wider)), expected, EXACTLY);
    }));

  test('moments, extremes, counts and quantiles of each slot', () =>
    forAll(RUNS, matrices(), ({ frame, bySlot, rows }) => {
      const { mean, std } = stage('StandardScaler').fit(frame);
      bySlot.forEach((values, slot) => {
        if (!values.every(Number.isFinite)) return expect(Number.isFinite(mean.values[slot])).toBe(false);
        const centre = sum(values) / rows;
        const spread = Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / Math.max(1, rows - 1));
        assertSame([mean.values[slot], std.values[slot]], [centre, spread]);
      });
      const { originalMin, originalMax } = stage('MinMaxScaler').fit(frame);
      assertSame(
        [originalMin.values, originalMax.values],
        [bySlot.map(lowest), bySlot.map(highest)],
        EXACTLY,
      );
      const positives = bySlot.map((values) => values.filter((value) => value > 0).length);
      expect(stage('IDF').fit(frame).docFreq).toEqual(positives);
      if (bySlot.some((values) => values.every(Number.isNaN))) return;
      const medians = bySlot.map((values) => quantile(values, 0.5));
      assertSame(stage('RobustScaler').fit(frame).median.values, medians, EXACTLY);
    }));

  test('scaling and shifting', () =>
    forAll(RUNS, matrices(), ({ frame, cells, size, random }) => {
      const [first, second] = [random.normals(size), random.normals(size)];
      const training = DataFrame.fromColumns({ x: [first, second] });
      const mapped = (each) => cells.map((row) => row.map(each));
      const product = stage('ElementwiseProduct', { scalingVec: first });
      assertRows(
        outputOf(product, frame),
        mapped((value, slot) => value * first[slot]),
        EXACTLY,
      );
      const standard = stage('StandardScaler', { withMean: true }).fit(training);
      const { mean, std } = standard;
      assertRows(
        outputOf(standard, frame),
        mapped((value, slot) => (value - mean.values[slot]) / std.values[slot]),
      );
      const ranged = (value, slot) =>
        (value - Math.min(first[slot], second[slot])) / Math.abs(first[slot] - second[slot]);
      assertRows(outputOf(stage('MinMaxScaler').fit(training), frame), mapped(ranged));
    }));

  test('norms', () =>
    forAll(RUNS, matrices(), fc.constantFrom(1, 2, Infinity), ({ frame, cells, stored }, p) => {
      const expected = cells.map((row, at) => {
        const sizes = row.map(Math.abs);
        const norm = p === Infinity ? highest([0, ...sizes]) : sum(sizes.map((each) => each ** p)) ** (1 / p);
        return row.map((value, slot) => (norm === 0 || !stored[at].includes(slot) ? value : value / norm));
      });
      assertRows(outputOf(stage('Normalizer', { p }), frame), expected);
    }));

  test('dot products, weighted sums and distances', () =>
    forAll(
      RUNS,
      matrices(),
      fc.integer({ min: 1, max: 5 }),
      ({ matrix, cells, bySlot, random, size }, count) => {
        const others = list(count, () => [...random.normals(size)]);
        const against = (measure) => cells.flatMap((row) => others.map((other) => measure(row, other)));
        assertSame([...projectRows(matrix, Float64Array.from(others.flat()), allocate).values], against(dot));
        const [weights, totals] = [random.normals(cells.length), new Float64Array(size)];
        addWeightedRows(matrix, weights, totals);
        assertSame(
          [...totals],
          bySlot.map((values) => dot(values, weights)),
        );
        if (matrix.indices) return;
        const squared = (a, b) => sum(a.map((value, i) => (value - b[i]) ** 2));
        assertSame([...distancesFromRows(matrix, Float64Array.from(others.flat()))], against(squared));
      },
    ));

  test('products of degree 2', () =>
    forAll(RUNS, matrices({ largest: 9 }), ({ frame, cells, stored }) => {
      const expected = cells.map((row, at) => {
        const product = (i, j) => (row[i] !== 0 && stored[at].includes(j) ? row[i] * row[j] : 0);
        return row.flatMap((value, i) => [value, ...list(i + 1, (j) => product(i, j))]);
      });
      assertRows(outputOf(stage('PolynomialExpansion'), frame), expected, EXACTLY);
    }));

  test('cosine transforms', () =>
    forAll(
      RUNS,
      randoms,
      fc.constantFrom(1, 7, 16, 32, 129, 131, 256),
      fc.integer({ min: 1, max: 3 }),
      fc.boolean(),
      (random, size, few, isLong) => {
        const rows = few + (isLong && size > 128 ? 126 : 0);
        const cells = list(rows, () => [...random.normals(size)]);
        const waves = list(size, (k) =>
          list(
            size,
            (i) =>
              Math.sqrt((k === 0 ? 1 : 2) / size) *
              Math.cos((Math.PI * (((2 * i + 1) * k) % (4 * size))) / (2 * size)),
          ),
        );
        // Two rows share each register, and one's NaN must not reach the other.
        cells[0][random.below(size)] = NaN;
        const expected = cells.map((row) =>
          waves.map((wave) => row.reduce((total, value, i) => total + value * wave[i], 0)),
        );
        const frame = DataFrame.fromColumns({ x: { size, values: cells.flat() } });
        assertRows(outputOf(stage('DCT'), frame), expected);
      },
    ));

  test('MinHash', () =>
    forAll(RUNS, matrices(), fc.integer({ min: 1, max: 5 }), ({ frame, cells, size }, numHashTables) => {
      const model = stage('MinHashLSH', { numHashTables }).fit(frame);
      const hashes = list(numHashTables, (table) => {
        const [a, b] = model.randCoefficients.slice(2 * table).map(BigInt);
        return list(size, (slot) => Number((a * BigInt(slot + 1) + b) % 2038074743n));
      });
      const isFilled = (row) => row.some((value) => value !== 0);
      const expected = cells
        .filter(isFilled)
        .flatMap((row) => hashes.map((each) => lowest(each.filter((_, slot) => row[slot] !== 0))));
      const found = outputOf(
        model,
        frame.filter((_, row) => isFilled(cells[row])),
      );
      assertRows(found.items, expected, EXACTLY);
    }));

  test('a principal component is an eigenvector of the covariance', () =>
    forAll(RUNS, matrices({ isFinite: true }), ({ frame, bySlot, rows, size }) => {
      fc.pre(rows > 3);
      const centred = bySlot.map((values) => {
        const mean = sum(values) / rows;
        return values.map((value) => value - mean);
      });
      const covariance = centred.map((a) => centred.map((b) => dot(a, b) / (rows - 1)));
      const trace = sum(covariance.map((row, i) => row[i]));
      const { pc, explainedVariance } = stage('PCA', { k: Math.min(2, size) }).fit(frame);
      explainedVariance.values.forEach((share, i) => {
        const component = pc.values.slice(i * size, (i + 1) * size);
        const stretched = component.map((value) => value * share * trace);
        assertSame(
          covariance.map((row) => dot(row, component)),
          stretched,
        );
        assertSame(dot(component, component), 1);
      });
    }));
});

describe('text', () => {
  const LETTERS = [...'abcXYZé日😀'];
  /** Documents that have this many words in all, of lengths around the 4, 8 and 16 bytes that are read at once. */
  const corpora = fc
    .tuple(randoms, lengths(8192), fc.constantFrom(1, 9, 400))
    .map(([random, count, longest]) => {
      const stem = list(20, () => random.pick(LETTERS));
      const words = list(60, () => stem.slice(0, random.below(19)).join('') + random.pick(LETTERS));
      const documents = [];
      for (let left = count; left > 0; left -= documents.at(-1).length)
        documents.push(list(Math.min(left, random.below(longest + 1)), () => random.pick(words)));
      return { random, documents, frame: DataFrame.fromColumns({ x: documents }) };
    });
  const tallies = (documents, size, slotOf) =>
    documents.map((words) =>
      words.reduce(
        (counts, word) => (counts[slotOf(word)]++, counts),
        list(size, () => 0),
      ),
    );

  test('tokens', () =>
    forAll(RUNS, corpora, ({ documents, random }) => {
      const x = documents.map((words) =>
        words.reduce((text, word) => text + random.pick([...' \t\n\v\f\r']) + word, 'A'),
      );
      const expected = x.map((text) => text.toLowerCase().split(/[ \t-\r]/));
      assertSame(outputOf(stage('Tokenizer'), DataFrame.fromColumns({ x })).toArray(), expected);
    }));

  test('hashed counts', () =>
    forAll(
      RUNS,
      corpora,
      fc.constantFrom(1, 7, 16),
      fc.constantFrom(1, 2),
      ({ documents, frame }, numFeatures, hashFuncVersion) => {
        const slotOf = (word) => indexOfHash(hashString(word, hashFuncVersion === 1), numFeatures);
        const found = outputOf(stage('HashingTF', { numFeatures, hashFuncVersion }), frame);
        assertRows(found, tallies(documents, numFeatures, slotOf), EXACTLY);
      },
    ));

  test('vocabularies and n-grams', () =>
    forAll(RUNS, corpora, fc.integer({ min: 1, max: 4 }), ({ documents, frame }, n) => {
      const totals = new Map();
      for (const word of documents.flat()) totals.set(word, (totals.get(word) ?? 0) + 1);
      const vocabulary = [...totals.keys()].sort().sort((a, b) => totals.get(b) - totals.get(a));
      expect(stage('CountVectorizer').fit(frame).vocabulary).toEqual(vocabulary);
      const grams = documents.map((words) =>
        list(Math.max(0, words.length - n + 1), (i) => words.slice(i, i + n).join(' ')),
      );
      assertSame(outputOf(stage('NGram', { n }), frame).toArray(), grams);
    }));

  test('means and cosines of word vectors', () =>
    forAll(RUNS / 2, corpora, fc.integer({ min: 1, max: 19 }), ({ documents, frame, random }, vectorSize) => {
      const model = stage('Word2Vec', { vectorSize, minCount: 1 }).fit(
        frame.limit(1 + documents.findIndex(({ length }) => length)),
      );
      const known = new Map(
        model
          .getVectors()
          .toRows()
          .map(({ word, vector }) => [word, vector.values]),
      );
      const means = documents.map((words) =>
        list(
          vectorSize,
          (slot) => sum(words.map((word) => known.get(word)?.[slot] ?? 0)) / Math.max(1, words.length),
        ),
      );
      assertRows(outputOf(model, frame), means);
      const query = [...random.normals(vectorSize)];
      for (const { word, similarity } of model.findSynonyms(query, known.size)) {
        const vector = known.get(word);
        // Spark's cosines are floats.
        assertSame(similarity, dot(vector, query) / Math.hypot(...vector) / Math.hypot(...query), {
          tolerance: 1e-6,
        });
      }
    }));

  test('scans of bytes', () =>
    forAll(4 * RUNS, randoms, lengths(WINDOW_BYTES), (random, length) => {
      const bytes = new Uint8Array(length).fill(0x61);
      const PIECES = [
        [0x0d, 0x0a],
        [0x0a],
        [0x0d],
        [0x5c, 0x22],
        [0xe6, 0x97, 0xa5],
        [0xf0, 0x9f, 0x98, 0x80],
        [0x80],
      ];
      for (const piece of list(3, () => random.pick(PIECES))) {
        const at = Math.max(0, length - 1 - random.below(8));
        bytes.set(piece.slice(0, length - at), at);
      }
      const text = new TextDecoder().decode(bytes);
      const broken = text.indexOf('\ufffd');
      expect(firstInvalidUtf8(bytes)).toBe(broken < 0 ? -1 : Buffer.byteLength(text.slice(0, broken)));
      expect(isAscii(bytes)).toBe(!/[^\0-\x7f]/.test(text));
      expect(includesPair(bytes, '\\"')).toBe(text.includes('\\"'));
      expect(countLineEnds(bytes)).toBe(text.match(/\r\n|\r|\n/g)?.length ?? 0);
    }));
});
