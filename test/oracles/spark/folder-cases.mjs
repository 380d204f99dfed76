// What folders.mjs sends to Spark, in the fixtures' form.
import { allGroups } from '../../support/cases.js';
import { cleaningCases } from '../../support/cleaning-cases.js';
import { isWritableOnceFitted } from '../../support/spark-forms.js';

const stage = (name, params) => ({ class: name, params });

const words = {
  schema: [['words', 'array<string>']],
  rows: [[['a', 'bb', 'ccc', 'dddd', 'eeeee', 'a']], [['naïve', 'é', '日本', 'bb', '']]],
};

const people = {
  schema: [
    ['town', 'string'],
    ['job', 'string'],
    ['age', 'int'],
    ['v', 'vector'],
    ['y', 'string'],
  ],
  rows: [
    ['Oslo', 'cook', 30, [1, 0], 'yes'],
    ['Lima', 'vet', 41, [2, 5], 'no'],
    ['Oslo', 'vet', 25, [0, 3], 'yes'],
    ['Pune', 'cook', 58, [4, 4], 'yes'],
  ],
};

const categories = {
  schema: [
    ['a', 'int'],
    ['b', 'double'],
    ['label', 'double'],
  ],
  rows: [
    [0, 1, 1.5],
    [null, 1, -2],
    [0, 0, 4],
    [2, null, 0.25],
  ],
};

/** What no fixture is sure to reach. `isOursAlone` says that only the fitted pipeline is sent. */
const SPECIAL = [
  {
    name: "Spark 2's hash",
    input: words,
    stages: [stage('HashingTF', { inputCol: 'words', numFeatures: 1000, hashFuncVersion: 1 })],
    isOursAlone: true,
  },
  {
    name: 'ANSI mode off',
    input: people,
    stages: [
      stage('SQLTransformer', { statement: 'SELECT int(job) AS a, age / 0 AS b FROM __THIS__', ansi: false }),
    ],
    isOursAlone: true,
  },
  {
    name: 'a vector of many pages, and a default output',
    input: words,
    stages: [stage('HashingTF', { inputCol: 'words', outputCol: 'tf' }), stage('IDF', { inputCol: 'tf' })],
  },
  {
    name: 'a seed past 2^53',
    input: people,
    stages: [
      stage('BucketedRandomProjectionLSH', {
        inputCol: 'v',
        bucketLength: 1,
        numHashTables: 3,
        seed: 2n ** 62n + 1n,
      }),
    ],
  },
  {
    name: 'a default seed',
    input: people,
    stages: [stage('MinHashLSH', { inputCol: 'v' })],
  },
  {
    name: 'a formula with no intercept, whose slot names are used',
    input: people,
    apply: { ...people, rows: [...people.rows, ['Bern', 'cook', 19, [1, 1], 'maybe']] },
    stages: [
      stage('RFormula', { formula: 'y ~ town + job + v + job:age - 1', handleInvalid: 'keep' }),
      stage('VectorSlicer', { inputCol: 'features', names: ['town_Lima', 'job_vet:age', 'v_1'] }),
    ],
  },
  {
    name: 'null and unseen categories',
    input: categories,
    apply: { ...categories, rows: [...categories.rows, [7, 7, 0]] },
    stages: [
      stage('TargetEncoder', {
        inputCols: ['a', 'b'],
        outputCols: ['x', 'y'],
        targetType: 'continuous',
        handleInvalid: 'keep',
        smoothing: 2,
      }),
    ],
  },
  {
    name: 'a pipeline in a pipeline',
    input: people,
    stages: [
      stage('Pipeline', { stages: [stage('StringIndexer', { inputCol: 'town', outputCol: 'index' })] }),
      stage('OneHotEncoder', { inputCol: 'index' }),
    ],
  },
  ...cleaningCases,
];

const weight = ({ stages }) => Object.keys(stages.at(-1).params).length;

/** Of the writable fixtures that end in each class, the `count` that set the most parameters. */
export function folderCases(count) {
  const byClass = new Map();
  for (const [group, cases] of allGroups()) {
    for (const each of cases
      // Spark saves such a stage again without its mode.
      .filter(({ stages }) => stages?.at(-1)?.params.ansi !== false)
      .filter(({ stages, expect }) => stages?.length && !expect.error)
      .filter(isWritableOnceFitted)) {
      const last = each.stages.at(-1).class;
      byClass.set(last, [...(byClass.get(last) ?? []), { ...each, name: `${group}: ${each.name}` }]);
    }
  }
  const richest = (cases) => cases.sort((a, b) => weight(b) - weight(a)).slice(0, count);
  return [...SPECIAL, ...[...byClass.values()].flatMap(richest)];
}
