// The differences that docs/spark.md lists, each with a test that is as narrow as what it says there.
import { inputsOf } from './pipelines.mjs';

const valuesOf = (vector) => (vector.indices ? vector.values : vector);
const sizeOf = (vector) => vector?.size ?? vector?.length;
const isFinite = (vector) => valuesOf(vector).every(Number.isFinite);
const has = (stages, pattern) => stages.some((stage) => pattern.test(stage.class));

/** Spark refuses with `message` what runs here. `holds` sees the drawn `stages` and `input`, and our `model` and `table`. */
export const LENIENCIES = {
  'the empty string as a category': {
    message: /Cannot have an empty string for name/,
    holds: ({ stages, model }) =>
      has(stages, /^(OneHotEncoder|RFormula)$/) && /"labels(Array)?":\[[^{}]*""/.test(JSON.stringify(model)),
  },
  'an array as a vector': {
    // Messages are cut short, and VectorSizeHint's gives no cause.
    message: /struct<type:tinyint,size:int,|^Data type array<int> of column|^requirement failed$/,
    holds: ({ stages, input }) =>
      input.schema.some(
        ([name, type]) =>
          type === 'array<int>' &&
          stages.some((stage) => stage.class !== 'HashingTF' && inputsOf(stage.params).includes(name)),
      ),
  },
  'Binarizer on a number that is no double': {
    message: /^Data type (Integer|Float|Long)Type is not supported/,
    holds: ({ stages }) => has(stages, /^Binarizer$/),
  },
  'PCA of over 65,535 sparse slots': {
    message: /^axpy only supports adding to a dense vector/,
    holds: ({ model }) => model.stages.some(({ pc }) => pc?.numRows > 65_535),
  },
  'a vector of size 0': {
    message: /^requirement failed$/,
    holds: ({ table }) =>
      table.schema.some(([, type], i) => type === 'vector' && sizeOf(table.rows[0]?.[i]) === 0),
  },
};

/** Spark runs what is refused here with `message`. `holds` sees the drawn `stages`, and our `error`. */
export const REFUSALS = {
  'LSH on vectors of size 0': {
    message: /The vectors have size 0/,
    holds: ({ error }) => error.startsWith('BucketedRandomProjectionLSH'),
  },
  'a bad training row after the first, which LSH does not read': {
    message: /, row [1-9]\d*: /,
    holds: ({ stages, error }) =>
      stages.some(
        (stage) =>
          error.startsWith(stage.class) &&
          stages.some(
            ({ class: name, params }) => /LSH$/.test(name) && params.inputCol === stage.params.outputCol,
          ),
      ),
  },
};

/**
 * A stage of this class may give `here` where Spark gives `there`. `holds` also sees its `params`, the `input` cell,
 * and `inputMaker`, the stage that made that.
 */
export const OTHER_VALUES = {
  "Word2Vec's vectors": {
    stage: /^Word2Vec$/,
    holds: ({ here, there }) => sizeOf(here) === sizeOf(there) && isFinite(here),
  },
  "the order of TargetEncoder's labels": {
    stage: /^IndexToString$/,
    holds: ({ params, inputMaker }) => inputMaker?.class === 'TargetEncoder' && params.labels === undefined,
  },
  'a perfect correlation': {
    stage: /^UnivariateFeatureSelector$/,
    holds: ({ params, inputMaker }) =>
      params.featureType === 'continuous' &&
      inputMaker?.class === 'VectorAssembler' &&
      inputMaker.params.inputCols.includes(params.labelCol),
  },
  'DCT of an infinity': {
    stage: /^DCT$/,
    holds: ({ input, here, there }) => !isFinite(input) && !isFinite(here) && sizeOf(here) === sizeOf(there),
  },
};

const isDense = (vector) => !vector.indices;

/**
 * A stage of this class, loaded from Spark's folder, may give Spark's values only within the tolerance. Every other must
 * give Spark's bits. `holds` sees its `params`, its `model`, the `output` column's name, and Spark's `input` cell.
 */
export const OTHER_BITS = {
  "a dense product in Spark's BLAS": {
    stage: /^(PCA|LinearRegression|LinearSVC|LogisticRegression|NaiveBayes)$/,
    holds: ({ model, input }) => isDense(input) && !model.learnt.isSparse,
  },
  "a sum of trees in Spark's BLAS": { stage: /^GBT/, holds: () => true },
  "Spark's Fourier transform": { stage: /^DCT$/, holds: () => true },
  "the JVM's pow": { stage: /^Normalizer$/, holds: ({ params }) => ![1, 2, Infinity].includes(params.p) },
  "the JVM's exp and log": {
    stage: /^(LogisticRegression|NaiveBayes)$/,
    holds: ({ params: { modelType = 'multinomial' }, output }) =>
      output === 'probability' || modelType !== 'multinomial',
  },
  "Java's functions in SQL": {
    stage: /^SQLTransformer$/,
    holds: ({ params }) => /\b(cbrt|cos|hypot|pow|power|sin|tan)\(/i.test(params.statement),
  },
};
