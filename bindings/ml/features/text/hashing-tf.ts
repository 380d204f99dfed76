import { CinderError, within } from '../../../base/errors.js';
import { check, flag, integerIn, oneOf } from '../../../base/validation.js';
import { StringColumn } from '../../../columns/string-column.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import { ANY_ARRAY } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { type ArrayType, type Cell, type DataType, elementType } from '../../../types/data-type.js';
import type { Field } from '../../../types/field.js';
import { inferType } from '../../../types/infer-type.js';
import { conversionTo, wrongCell } from '../../../types/js-values.js';
import { hasherFor, indexOfHash, SPARK_SEED } from '../../../types/spark-hash.js';
import { SparseVector } from '../../../types/vector.js';
import { countHashes, countStrings } from '../../../wasm/term-counts.js';
import { transformer } from '../../stage/define.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';

const params = {
  /** The column of term arrays. Terms may be strings, numbers or booleans. */
  inputCol: required(columnName),
  /** The column of sparse count vectors. */
  outputCol: outputName(),
  /** The vector size. A power of two spreads terms most evenly, and is fastest. */
  numFeatures: withDefault(integerIn(1), 262144),
  /** Whether a term counts as 1 however often it occurs. */
  binary: withDefault(flag, false),
  /** 1 hashes strings as Spark did before 3.0. `readSparkModel` sets it for a stage that was saved then. */
  hashFuncVersion: withDefault(integerIn(1, 2), 2),
};

export type TermType = 'string' | 'boolean' | 'int' | 'bigint' | 'float' | 'double';

function termHasher(type: DataType, oldTail: boolean): (term: Cell) => number {
  const hash = hasherFor(type, oldTail);
  if (hash) return (term) => (term === null ? SPARK_SEED : hash(term));
  throw new CinderError('WRONG_TYPE', `A term cannot be a ${type}. Use strings, numbers or booleans.`);
}

/** A sparse vector of how often each index occurs. It sorts `found`. */
export function countIndices(found: Int32Array, size: number, binary: boolean): SparseVector {
  const [indices, counts]: number[][] = [[], []];
  found.sort();
  for (let i = 0; i < found.length; i++) {
    if (i === 0 || found[i] !== found[i - 1]) {
      indices.push(found[i]);
      counts.push(1);
    } else if (!binary) counts[counts.length - 1]++;
  }
  return new SparseVector(size, indices, counts);
}

/** Counts terms in a vector of fixed size, each at the index that Spark's MurmurHash3 gives it. */
export class HashingTF extends transformer({ name: 'HashingTF', params }) {
  /** The index that a term is counted at. A number hashes as a double unless `type` says otherwise. */
  indexOf(term: string | number | bigint | boolean | null, type?: TermType): number {
    return this.withErrorContext(() => {
      const named =
        type && check('type', type, oneOf('string', 'boolean', 'int', 'bigint', 'float', 'double'));
      const actual = named ?? inferType(term) ?? 'string';
      const hash = termHasher(actual, this.getHashFuncVersion() === 1);
      const cell = term === null ? null : conversionTo(actual)(term);
      if (cell === undefined) throw wrongCell(term, actual);
      return indexOfHash(hash(cell), this.getNumFeatures());
    });
  }

  protected override plan(planner: Planner): void {
    const { inputCol, outputCol, numFeatures: size, binary } = this.params;
    const input = planner.input(inputCol, ANY_ARRAY);
    const oldTail = this.params.hashFuncVersion === 1;
    const hash = within({ column: inputCol }, () =>
      termHasher(elementType(input.type as ArrayType), oldTail),
    );
    const field: Field = { name: outputCol, type: 'vector', size };
    const output = planner.map(input, field, {
      row(terms) {
        const found = new Int32Array(terms.length);
        for (let i = 0; i < terms.length; i++) found[i] = indexOfHash(hash(terms[i]), size);
        return countIndices(found, size, binary);
      },
      column({ items, offsets }, { allocate }) {
        const counting = { offsets, size, binary };
        if (items instanceof StringColumn && !items.validity)
          return new VectorColumn(countStrings(items.utf8(), SPARK_SEED, oldTail, counting, allocate));
        return new VectorColumn(countHashes(Int32Array.from(items.toArray(), hash), counting, allocate));
      },
    });
    planner.add(output);
  }
}
