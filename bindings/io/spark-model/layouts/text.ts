import { allocate } from '../../../base/typed-arrays.js';
import type { Word2VecModel } from '../../../ml/features/embedding/word2vec.js';
import { copyRange } from '../../../types/vector.js';
import { array, float, int, long, map, optional, retired, string } from '../../columnar/column-types.js';
import { damaged } from '../files/damage.js';
import { inOrder, type Layout, layout, type LearntBy, onlyRow, type Values } from '../layout.js';
import { vector } from '../linear-algebra.js';

/** Spark chooses HashingTF's hash by the release that saved the stage. */
const LAST_WITH_OLD_HASH = '2.4.8';

/** Before 2.2, one row holds each word's position and all of the vectors. */
function wordsInOneRow(index: readonly { key: string; value: number }[], vectors: unknown): Values {
  return { words: inOrder('wordIndex', index, ({ value }) => value).map(({ key }) => key), vectors };
}

function wordsInRows(rows: readonly { word: string | null; vector: readonly number[] | null }[]): Values {
  const size = rows[0]?.vector?.length ?? 0;
  if (rows.some((row) => row.vector?.length !== size)) throw damaged("The words' vectors differ in size");
  const vectors = allocate(Float32Array, rows.length * size);
  rows.forEach((row, i) => vectors.set(row.vector!, i * size));
  return { words: rows.map(({ word }) => word), vectors };
}

export function textLayouts(): Layout[] {
  const floats = array(float);
  return [
    layout({
      class: 'feature.HashingTF',
      ownParams: ['hashFuncVersion'],
      toParams: (params, saved) => ({ ...params, hashFuncVersion: saved.isBefore(3) ? 1 : 2 }),
      toMetadata: (_, stage) =>
        stage.params.hashFuncVersion === 1 ? { sparkVersion: LAST_WITH_OLD_HASH } : {},
    }),
    layout({
      class: 'feature.CountVectorizerModel',
      tables: { data: { vocabulary: array(optional(string)) } },
    }),
    layout({
      class: 'feature.IDFModel',
      tables: { data: { idf: vector, docFreq: optional(array(long)), numDocs: optional(long) } },
      // Before 3.0 the counts were not saved, and Spark gives zeros for them.
      fromRow: ({ idf, docFreq, numDocs }) => ({
        idf,
        docFreq: docFreq ?? allocate(Float64Array, idf.length),
        numDocs: numDocs ?? 0,
      }),
    }),
    layout({
      class: 'feature.Word2VecModel',
      tables: {
        data: {
          word: optional(string),
          vector: optional(floats),
          wordIndex: retired(map(string, int)),
          wordVectors: retired(floats),
        },
      },
      fromRows: ({ data }) =>
        data[0]?.wordIndex ? wordsInOneRow(data[0].wordIndex, onlyRow(data).wordVectors) : wordsInRows(data),
      toRows({ words, vectors }: LearntBy<typeof Word2VecModel>) {
        const size = vectors.length / words.length;
        const vectorAt = (i: number): number[] => copyRange(vectors, i * size, (i + 1) * size);
        return { data: words.map((word, i) => ({ word, vector: vectorAt(i) })) };
      },
      // Spark sizes its output by the parameter, which a setter may have changed since the fit.
      toSparkParams({ words, vectors }, stage) {
        const vectorSize = vectors.length / words.length;
        return vectorSize === stage.params.vectorSize ? {} : { vectorSize };
      },
    }),
  ];
}
