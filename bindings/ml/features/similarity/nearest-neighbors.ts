import { allocate } from '../../../base/typed-arrays.js';
import { check, integerIn } from '../../../base/validation.js';
import { buildColumn } from '../../../columns/build-column.js';
import { compareNumbers } from '../../../columns/compare.js';
import { NumberColumn } from '../../../columns/number-column.js';
import { gather } from '../../../columns/storage.js';
import type { VectorColumn } from '../../../columns/vector-column.js';
import { DataFrame, tableOf } from '../../../frame/data-frame.js';
import { mapVector } from '../../../linalg/vector-map.js';
import { toVector, type VectorLike } from '../../../types/vector.js';
import { columnName } from '../../stage/param.js';
import { type Hasher, hashTable } from './hashed-table.js';

export function nearestNeighbors(
  hasher: Hasher,
  dataset: DataFrame,
  key: VectorLike,
  count: number,
  distCol: string,
): DataFrame {
  check('numNearestNeighbors', count, integerIn(1));
  check('distCol', distCol, columnName);
  const { family } = hasher;
  const vector = toVector(key);
  const keyHashes = mapVector(family.hashes, vector).values;
  const { table, vectors, hashes } = hashTable(hasher, tableOf(dataset));
  const distance = family.distance(vectors, (buildColumn('vector', [vector]) as VectorColumn).matrix);
  const tables = family.hashes.outputSize;
  const distances = allocate(Float64Array, table.rowCount);
  const candidates: number[] = [];
  for (let row = 0; row < table.rowCount; row++) {
    let shared = 0;
    while (shared < tables && compareNumbers(hashes[row * tables + shared], keyHashes[shared]) !== 0)
      shared++;
    if (shared === tables) continue;
    distances[row] = distance(row, 0);
    candidates.push(row);
  }
  candidates.sort((a, b) => compareNumbers(distances[a], distances[b]));
  const rows = Uint32Array.from(candidates.slice(0, count));
  const found = new NumberColumn('double', gather(distances, rows));
  return new DataFrame(table.take(rows).withColumns([[distCol, found]]));
}
