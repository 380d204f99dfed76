// The names that every JavaScript object inherits are ordinary column names, labels and words.
import {
  CountVectorizer,
  DataFrame,
  fromJSON,
  Pipeline,
  StringIndexer,
  suggestPipeline,
  Word2Vec,
} from 'cinderml';
import * as plot from 'cinderml/plot';
import { describe, expect, test } from 'vitest';
import { collect } from '../support/batches.js';
import { expectError } from '../support/library.js';
import { contentsOf, fitted, sampleOf, SAMPLES, WORDS } from '../support/stage-samples.js';

const ODD = ['__proto__', 'constructor', 'toString'];
const rotations = ODD.map((_, first) => [...ODD.slice(first), ...ODD.slice(0, first)]);

describe.each(SAMPLES)('%s', (...sample) => {
  const usual = sampleOf(sample, 20);
  const expected = contentsOf(fitted(usual.stage, usual.frame).transform(usual.frame));

  test.each(rotations)('reads %s and writes %s', async (...names) => {
    const { stage, frame } = sampleOf(sample, 20, { names });
    // A hash depends on its column's name.
    const wanted = sample[0] === 'FeatureHasher' ? contentsOf(stage.transform(frame)) : expected;
    const pipeline = await new Pipeline({ stages: [stage] }).fitStream(() => [frame]);
    const model = fromJSON(JSON.stringify(fitted(stage, frame)));
    const table = model.transform(frame);
    expect(contentsOf(table)).toBe(wanted);
    const [streamed] = await collect(pipeline.transformStream([frame]));
    expect(streamed.dtypes).toEqual(table.dtypes);

    const rows = frame.toRows().filter((row) => model.transformRow(row) !== null);
    expect(rows).toHaveLength(table.count());
    for (const row of rows.map((each) => model.transformRow(each))) {
      expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
      expect(Object.keys(row)).toEqual(table.columns);
    }
    const select = table.columns.slice(-1);
    expect(Object.keys(model.transformRow(rows[0], { select }))).toEqual(select);
    const lacking = () => model.transformRow({ other: 1 });
    if (sample[0] === 'StringIndexer') expect(lacking()).toEqual({ other: 1 });
    else expectError(lacking, 'MISSING_COLUMN');
  });
});

describe('verbs and plots', () => {
  const USUAL = ['aaaaaaaaa', 'bbbbbbbbbbb', 'cccccccc'];
  const keyed = (names, values) => Object.fromEntries(names.map((name, i) => [name, values[i]]));
  const tableFor = (names) =>
    DataFrame.fromColumns(
      keyed(names, [
        [1, null, 2, 1, 90],
        [5, 6, NaN, 5, 7],
        [...names, names[0], null],
      ]),
    );
  const CALLS = {
    fromRows: (df) => DataFrame.fromRows([...df.toRows(), {}]),
    'fromRows with a schema': (df) => DataFrame.fromRows([{}, ...df.toRows()], Object.fromEntries(df.dtypes)),
    select: (df, [a, b]) => df.select(b, a),
    drop: (df, [a]) => df.drop(a),
    withColumn: (df, [a, b]) => df.drop(a).withColumn(a, (row) => row[b] * 2),
    withColumnRenamed: (df, [a, b]) => df.drop(a).withColumnRenamed(b, a),
    filter: (df, [a, b]) => df.filter((row) => row[a] > 0 && { ...row }[b] > 5),
    union: (df) => df.union(df).limit(7),
    orderBy: (df, [a, b]) => df.orderBy(b, a),
    groupBy: (df, [a, , c]) => df.groupBy(a, c).count(),
    summary: (df, [a, b]) => df.select(a, b).summary(),
    approxQuantile: (df, [a, b]) => df.approxQuantile([a, b], [0.5]),
    dropna: (df, [a]) => df.dropna({ subset: a }),
    fillna: (df, names) => df.fillna(keyed(names, [0, 1, names[0]])),
    'fillna of one column': (df, [, b]) => df.fillna(keyed([b], [3])),
    dropDuplicates: (df, [a]) => [df.dropDuplicates(a), df.duplicateCount(a)],
    nullCounts: (df) => df.nullCounts(),
    outliers: (df) => df.outliers({ method: 'iqr' }),
    splits: (df, [, , c]) => [
      df.select(df.numericColumns).randomSplit([1, 1], 1),
      df.stratifiedSplit(c, [1, 1], 1),
    ],
    printing: (df) => [df.showString(), df.schemaString(), String(df)],
    suggestPipeline: (df) =>
      suggestPipeline(df).fit(df).transform(df).column('features').get(4).values.slice(0, 2),
  };
  const renamed = (text, from, to) => from.reduce((all, name, i) => all.replaceAll(name, to[i]), text);

  describe.each(rotations)('with %s first', (...names) => {
    const usual = names.map((name) => USUAL[ODD.indexOf(name)]);

    test.each(Object.entries(CALLS))('%s', (_, call) => {
      const [odd, expected] = [names, usual].map((each) => JSON.stringify(call(tableFor(each), each)));
      expect(odd).toBe(renamed(expected, usual, names));
    });

    test('a column that is absent is missing', () =>
      expectError(() => DataFrame.fromColumns({ x: [1] }).select(names[0]), 'MISSING_COLUMN'));

    test('charts name them', () => {
      const [df, [a, b, c]] = [tableFor(names), names];
      expect(plot.nullPie(df).svg).toContain(`${a}: 1 (33.3%)`);
      expect(plot.nullBars(df).svg).toContain(`${b}: 1 (20%)`);
      expect(plot.bucketCounts(df, c).svg).toContain(`${a}: 2 (40%)`);
      expect(plot.histogram(df, a).svg).toContain(`Distribution of ${a}`);
      expect(plot.boxPlot(df).svg).toContain(`${a}: quartiles 1, 1, 2`);
      expect(plot.scatter(df, [a, b], { label: c }).svg).toContain(`>${c}<`);
    });
  });
});

test('labels and words are learnt, and unknown until then', () => {
  const xy = { inputCol: 'x', outputCol: 'y' };
  const documents = (...x) => DataFrame.fromColumns({ x });
  const indexer = new StringIndexer({ ...xy, handleInvalid: 'keep' });
  const [vectorizer, embedder] = [
    new CountVectorizer(xy),
    new Word2Vec({ ...xy, vectorSize: 2, minCount: 1 }),
  ];
  expect(indexer.fit(documents(...WORDS)).labels).toEqual(WORDS.toSorted());
  expect(vectorizer.fit(documents(WORDS)).vocabulary).toEqual(WORDS.toSorted());
  expect(embedder.fit(documents(WORDS)).findSynonyms('__proto__', 10)).toHaveLength(WORDS.length - 1);
  for (const x of ODD) {
    expect(indexer.fit(documents('a')).transformRow({ x }).y).toBe(1);
    expect(vectorizer.fit(documents(['a'])).transformRow({ x: [x] }).y.values).toEqual([]);
    expect(embedder.fit(documents(['a', 'b'])).transformRow({ x: [x] }).y.values).toEqual([0, 0]);
  }
});
