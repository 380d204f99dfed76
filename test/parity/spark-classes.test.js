// Every class of pyspark.ml.feature is here, with its parameters, defaults and members. No other passes for Spark's.
import * as cinderml from 'cinderml';
import { writeSparkModel } from 'cinderml/spark';
import { expect, test } from 'vitest';
import { expectRejection } from '../support/rejection.js';
import { hasSparkForm, SPARK_CLASSES as classes } from '../support/spark-forms.js';
import { fitted, sampleOf, SAMPLES } from '../support/stage-samples.js';

const stages = classes.filter(({ params }) => params);
const named = (list) => list.map((described) => [described.name, described]);
const camelCase = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

/** PySpark's defaults for these come from Python's string hash and the machine, so none is recorded. */
const UNRECORDED = ['seed', 'locale'];
const DIFFERENT = [
  // Spark has this default but never uses it: the output is named after the input.
  'TargetEncoder.outputCol',
  // findSynonyms itself gives an array.
  'Word2VecModel.findSynonymsArray',
];
const shared = (name, keys) => keys.filter((key) => !DIFFERENT.includes(`${name}.${key}`));

test('the list has all 38 stages', () => expect(stages).toHaveLength(38));

test.each(named(stages))("%s has Spark's parameters and defaults", (name, { params, defaults }) => {
  const declared = cinderml[name].kind.params;
  expect(Object.keys(declared)).toEqual(expect.arrayContaining(params));
  for (const param of shared(name, params).filter((each) => !UNRECORDED.includes(each))) {
    expect(declared[param].fallback?.('UID'), param).toEqual(defaults[param]);
  }
});

test.each(named(classes))("%s has Spark's members", (name, { members }) => {
  const Class = cinderml[name];
  expect(Class).toBeTypeOf('function');
  const isMissing = (member) => !(member in Class || member in Class.prototype);
  expect(shared(name, members).map(camelCase).filter(isMissing)).toEqual([]);
});

test.each(SAMPLES.filter(([name]) => !hasSparkForm(name)))(
  '%s, which Spark lacks, is not written',
  async (...sample) => {
    const { stage, frame } = sampleOf(sample, 20);
    for (const each of [stage, fitted(stage, frame)].filter(({ kind }) => !hasSparkForm(kind.name)))
      await expectRejection(writeSparkModel(each), 'UNSUPPORTED', /Spark has no such stage/);
  },
);
