// What the fixtures cannot show: other storage, larger inputs, messages, and models made by hand.
import {
  DataFrame,
  FeatureHasher,
  fromJSON,
  IndexToString,
  Interaction,
  OneHotEncoder,
  Pipeline,
  StringIndexer,
  StringIndexerModel,
  TargetEncoder,
  VectorAssembler,
  VectorIndexer,
  Vectors,
} from 'cinderml';
import { describe, expect, test } from 'vitest';
import { StringColumn } from '../../../../bindings/columns/string-column.js';
import { orderedLabels } from '../../../../bindings/stats/label-counts.js';
import { SlotValues } from '../../../../bindings/stats/slot-values.js';
import { Table } from '../../../../bindings/columns/table.js';
import { encodeStrings } from '../../../../bindings/base/utf8.js';
import { expectError } from '../../../support/library.js';

const xy = { inputCol: 'x', outputCol: 'y' };
const frameOf = (x) => DataFrame.fromColumns({ x });
const outputOf = (model, frame) => model.transform(frame).column('y').toArray();
const throughJson = (stage) => fromJSON(JSON.stringify(stage));

function utf8Frame(strings) {
  const validity = Uint8Array.from(strings, (text) => Number(text !== null));
  return new DataFrame(Table.of([['x', StringColumn.fromUtf8(encodeStrings(strings), validity)]]));
}

function altered(model, change) {
  const saved = model.toJSON();
  change(saved.learnt);
  return () => fromJSON(saved);
}

describe('StringIndexer', () => {
  test.each([1, 255, 256, 257, 65535, 65536])('indexes %i labels, as strings and as UTF-8', (count) => {
    const labels = Array.from({ length: count }, (_, i) => `é${String(i).padStart(5, '0')}`);
    const training = [...labels, null, ...labels];
    const indexer = new StringIndexer({ ...xy, handleInvalid: 'keep' });
    for (const make of [frameOf, utf8Frame]) {
      const model = indexer.fit(make(training));
      expect(model.labels.join()).toBe(labels.join());
      const applied = make([labels[0], labels.at(-1), '', null]);
      expect(outputOf(model, applied)).toEqual([0, count - 1, count, count]);
    }
  });

  test('tells apart UTF-8 that is empty, null, or a prefix of another', () => {
    const frame = utf8Frame(['a', '', null, 'a\0', '\uFEFFa', '\0', 'a']);
    const model = new StringIndexer({ ...xy, handleInvalid: 'skip' }).fit(frame);
    expect(model.labels).toEqual(['a', '', '\0', 'a\0', '\uFEFFa']);
    for (let pass = 0; pass < 2; pass++) expect(outputOf(model, frame)).toEqual([0, 1, 3, 4, 2, 0]);
  });

  test('counts across batches', () => {
    const counts = orderedLabels({ name: 'x', type: 'string' }, 'frequencyDesc');
    for (const batch of [['a', 'a', 'b'], ['c', 'b'], ['b']]) counts.add(StringColumn.fromStrings(batch));
    expect(counts.finish()).toEqual(['b', 'a', 'c']);
  });

  test('names the column, the row and the label that is unseen', () => {
    const model = new StringIndexer(xy).fit(frameOf(['a']));
    expectError(
      () => model.transform(frameOf(['a', 'b'])),
      'INVALID_VALUE',
      /column "x", row 1: .*"b".*'keep'/,
    );
    expectError(() => model.transformRow({ x: null }), 'NULL_VALUE', /column "x"/);
  });

  test("spells a row's number as the training column's type did, after JSON too", () => {
    const model = new StringIndexer(xy).fit(frameOf(Int32Array.of(7, 7, 3)));
    for (const each of [model, throughJson(model)]) expect(each.transformRow({ x: 3 }).y).toBe(1);
  });

  test('is made from labels', () => {
    const one = StringIndexerModel.fromLabels(['b', 'a'], xy).setHandleInvalid('keep');
    expect(outputOf(throughJson(one), frameOf(['a', 'b', 'c']))).toEqual([1, 0, 2]);
    const two = StringIndexerModel.fromArraysOfLabels([['u'], ['k', 'l']], {
      inputCols: ['a', 'b'],
      outputCols: ['p', 'q'],
    });
    expect(two.transformRow({ a: 'u', b: 'l' })).toEqual({ a: 'u', b: 'l', p: 0, q: 1 });
    expectError(() => two.labels, 'UNSUPPORTED', /labelsArray/);
    expectError(() => StringIndexerModel.fromLabels([1], xy), 'INVALID_ARGUMENT', /labels must be/);
    expectError(() => StringIndexerModel.fromArraysOfLabels(['a'], xy), 'INVALID_ARGUMENT');
    expectError(
      () => StringIndexerModel.fromArraysOfLabels([], xy).transformRow({ x: 'a' }),
      'INVALID_PARAM',
    );
  });
});

describe('OneHotEncoder', () => {
  const indexed = (labels) => {
    const frame = DataFrame.fromColumns({ text: labels });
    return new StringIndexer({ inputCol: 'text', outputCol: 'x' }).fit(frame).transform(frame);
  };

  test('refuses a column that was indexed with another number of labels', () => {
    const model = new OneHotEncoder(xy).fit(indexed(['a', 'b', 'c']));
    expectError(() => model.transform(indexed(['a', 'b'])), 'SIZE_MISMATCH', /2 categories, but had 3/);
  });

  test('stays sparse with a billion categories', () => {
    const frame = frameOf(Float64Array.of(5, 1e9));
    const [first] = outputOf(new OneHotEncoder(xy).fit(frame), frame);
    expect(first).toEqual(Vectors.sparse(1e9, [5], [1]));
  });

  test('a pipeline remembers the labels of a column that was indexed before it', () => {
    const model = new Pipeline({ stages: [new IndexToString(xy)] }).fit(indexed(['a', 'b', 'b']));
    for (const each of [model, throughJson(model)]) expect(each.transformRow({ x: 1 }).y).toBe('a');
  });
});

describe('VectorIndexer', () => {
  const model = () =>
    new VectorIndexer({ ...xy, maxCategories: 3 }).fit(
      frameOf(
        [
          [5, 1],
          [-1, 2],
          [0, 3],
          [0, 4],
        ].map(Vectors.dense),
      ),
    );

  test('shows its categories', () => {
    expect(model().categoryMaps).toEqual(
      new Map([
        [
          0,
          new Map([
            [0, 0],
            [-1, 1],
            [5, 2],
          ]),
        ],
      ]),
    );
  });

  test('counts the zeros of sparse batches beside dense ones', () => {
    const seen = new SlotValues(2, 3);
    seen.add({ rows: 1, size: 2, values: Float64Array.of(4, 5) });
    seen.add({
      rows: 1,
      size: 2,
      offsets: Uint32Array.of(0, 1),
      indices: Int32Array.of(1),
      values: Float64Array.of(6),
    });
    expect(seen.finish()).toEqual([
      [0, 4],
      [5, 6],
    ]);
  });

  test('keeps wide vectors sparse', () => {
    const size = 2 ** 16;
    const frame = frameOf(Array.from({ length: 5000 }, (_, row) => Vectors.sparse(size, [row], [-3])));
    expect(outputOf(new VectorIndexer(xy).fit(frame), frame)[9]).toEqual(Vectors.sparse(size, [9], [1]));
  });

  test.each([[[2, 1]], [[1, 1]], [[1, 0]], [[0, 0]]])('refuses saved categories %j', (values) => {
    expectError(
      altered(model(), (learnt) => (learnt.categories[0] = values)),
      'INVALID_MODEL',
    );
  });
});

describe('TargetEncoder', () => {
  const frame = DataFrame.fromColumns({ x: [0, 0, 1], label: [1, 1, 0] });

  test('smooths when it transforms, so that the model can be tuned without a new fit', () => {
    const model = new TargetEncoder(xy).fit(frame);
    expect(model.transformRow({ x: 1 }).y).toBe(0);
    expect(model.setSmoothing(1).transformRow({ x: 1 }).y).toBe(1 / 3);
  });

  test('refuses saved statistics that do not agree', () => {
    const model = new TargetEncoder(xy).fit(frame);
    expectError(
      altered(model, ({ stats }) => stats[0].counts.pop()),
      'INVALID_MODEL',
    );
    expectError(
      altered(model, ({ stats }) => (stats[0].categories[0] = 9)),
      'INVALID_MODEL',
    );
  });
});

test('FeatureHasher hashes UTF-8 as it does strings', () => {
  const hasher = new FeatureHasher({ inputCols: ['x'], outputCol: 'y' });
  const strings = ['naïve', null, '', '😀', 'naïve'];
  expect(outputOf(hasher, utf8Frame(strings))).toEqual(outputOf(hasher, frameOf(strings)));
});

test('Interaction refuses more slots than a vector can have', () => {
  const wide = frameOf([Vectors.sparse(2 ** 16, [], [])]);
  const stages = ['a', 'b'].map((outputCol) => new VectorAssembler({ inputCols: ['x'], outputCol }));
  stages.push(new Interaction({ inputCols: ['a', 'b'], outputCol: 'y' }));
  expectError(() => new Pipeline({ stages }).fit(wide), 'TOO_LARGE');
});

test.each([7, 2 ** 31 - 1])(
  'FeatureHasher sums many columns into %i slots as it does each',
  (numFeatures) => {
    const names = Array.from({ length: 300 }, (_, i) => `c${i}`);
    const row = Object.fromEntries(names.map((name, i) => [name, i % 3 ? `word ${i}` : i + 0.5]));
    const hasher = (inputCols) => new FeatureHasher({ inputCols, outputCol: 'y', numFeatures });
    const sums = new Map();
    for (const name of names) {
      const { indices, values } = hasher([name]).transformRow(row).y;
      sums.set(indices[0], (sums.get(indices[0]) ?? 0) + values[0]);
    }
    const slots = [...sums.keys()].sort((a, b) => a - b);
    const expected = Vectors.sparse(
      numFeatures,
      slots,
      slots.map((slot) => sums.get(slot)),
    );
    expect(hasher(names).transformRow(row).y).toEqual(expected);
    expect(outputOf(hasher(names), DataFrame.fromRows([row, row]))).toEqual([expected, expected]);
  },
);

test("TargetEncoder names the target's column if no row has a target", () => {
  const frame = DataFrame.fromColumns({ town: [0, 1], sold: [NaN, null] });
  const encoder = new TargetEncoder({ inputCol: 'town', labelCol: 'sold' });
  expect(() => encoder.fit(frame)).toThrow('column "sold": There are no rows with a target');
});
