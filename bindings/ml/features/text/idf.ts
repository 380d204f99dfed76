import { allocate } from '../../../base/typed-arrays.js';
import { doubles, integerIn } from '../../../base/validation.js';
import { scaleMap } from '../../../linalg/slot-maps.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import { mapResult } from '../../../stats/accumulator.js';
import { positiveCounts } from '../../../stats/slot-statistics.js';
import { copyRange, type DenseVector } from '../../../types/vector.js';
import { estimator, model } from '../../stage/define.js';
import { vectorLearner } from '../../stage/learners.js';
import type { Learning } from '../../stage/learning-estimator.js';
import type { GivenLearnt } from '../../stage/model.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';

const params = {
  /** The vector column of term counts. */
  inputCol: required(columnName),
  /** The column of weighted counts. */
  outputCol: outputName(),
  /** A term that is in fewer documents than this gets a weight of 0. */
  minDocFreq: withDefault(integerIn(0), 0),
};

const learnt = { idf: doubles, docFreq: doubles, numDocs: integerIn(0, Number.MAX_SAFE_INTEGER) };

/** A fitted IDF. */
export class IDFModel extends model({
  name: 'IDFModel',
  params,
  learnt,
  validate: ({ idf, docFreq }) => idf.length !== docFreq.length && 'idf and docFreq differ in length.',
}) {
  /** Each term's weight. */
  get idf(): DenseVector {
    return this.learntVector('idf');
  }

  /** The number of documents that hold each term, or 0 where that is below `minDocFreq`. */
  get docFreq(): readonly number[] {
    return this.once('docFreq', () => Object.freeze(copyRange(this.learnt.docFreq)));
  }

  /** The number of documents that it was fitted on. */
  get numDocs(): number {
    return this.learnt.numDocs;
  }

  override vectorMap(): VectorMap {
    return scaleMap(this.learnt.idf);
  }
}

function weigh(docFreq: Float64Array, numDocs: number, minDocFreq: number): GivenLearnt<typeof learnt> {
  const idf = allocate(Float64Array, docFreq.length);
  const unseen = Math.log(numDocs + 1);
  for (let term = 0; term < docFreq.length; term++) {
    if (docFreq[term] < minDocFreq) docFreq[term] = 0;
    else idf[term] = docFreq[term] === 0 ? unseen : Math.log((numDocs + 1) / (docFreq[term] + 1));
  }
  return { idf, docFreq, numDocs };
}

/** Weights each term's count by log((documents + 1) / (documents with the term + 1)). */
export class IDF extends estimator({ name: 'IDF', params, model: IDFModel, spark: 'feature' }) {
  override learn(planner: Planner): Learning<typeof learnt> {
    const { minDocFreq } = this.params;
    return vectorLearner(planner, this.params, (size) =>
      mapResult(positiveCounts(size), ({ counts, rows }) => weigh(counts, rows, minDocFreq)),
    );
  }
}
