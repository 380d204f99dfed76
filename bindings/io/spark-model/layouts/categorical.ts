import { CinderError } from '../../../base/errors.js';
import { checkDenseSize } from '../../../base/limits.js';
import type { OneHotEncoderModel } from '../../../ml/features/categorical/one-hot-encoder.js';
import type { TargetEncoderModel } from '../../../ml/features/categorical/target-encoder.js';
import type { VectorIndexerModel } from '../../../ml/features/categorical/vector-indexer.js';
import { ALL_ROWS, NULL_CATEGORY } from '../../../stats/target-stats.js';
import {
  array,
  double,
  doubleArray,
  int,
  map,
  optional,
  retired,
  string,
} from '../../columnar/column-types.js';
import { damaged } from '../files/damage.js';
import { inOrder, type Layout, layout, type LearntBy, type Values } from '../layout.js';

/** What VectorIndexerModel keeps on the heap for a slot, even a continuous one. */
const SLOT_BYTES = 64;

/** Spark has the same two special keys as we do, the other way round. */
function swapKeys(categories: Float64Array): Float64Array {
  return categories.map((key) =>
    key === ALL_ROWS || key === NULL_CATEGORY ? ALL_ROWS + NULL_CATEGORY - key : key,
  );
}

function withoutDefaultOutput({ outputCol, ...params }: Values, { paramMap }: { paramMap: Values }): Values {
  return paramMap.outputCol === undefined ? params : { ...params, outputCol };
}

export function categoricalLayouts(): Layout[] {
  return [
    layout({
      class: 'feature.StringIndexerModel',
      tables: { data: { labelsArray: optional(array(array(string))), labels: retired(array(string)) } },
      fromRow: ({ labelsArray, labels }) => ({ labelsArray: labelsArray ?? [labels] }),
    }),
    layout({ class: 'feature.OneHotEncoder', alias: 'feature.OneHotEncoderEstimator' }),
    layout({
      class: 'feature.OneHotEncoderModel',
      tables: { data: { categorySizes: array(int) } },
      toRow({ categorySizes }: LearntBy<typeof OneHotEncoderModel>) {
        if (categorySizes.every((size) => size !== null)) return { categorySizes };
        const reason =
          "It is Spark 2's OneHotEncoder, which has no fixed number of categories, and later releases cannot load that. Put a fitted OneHotEncoder in its place.";
        throw new CinderError('UNSUPPORTED', reason);
      },
    }),
    // Spark saves a default for outputCol here, and never uses it.
    layout({ class: 'feature.TargetEncoder', toParams: withoutDefaultOutput }),
    layout({
      class: 'feature.TargetEncoderModel',
      tables: { data: { index: int, categories: doubleArray, counts: doubleArray, stats: doubleArray } },
      toParams: withoutDefaultOutput,
      fromRows: ({ data }) => ({
        stats: inOrder('index', data, ({ index }) => index).map((row) => ({
          categories: swapKeys(row.categories),
          counts: row.counts,
          targets: row.stats,
        })),
      }),
      toRows: ({ stats }: LearntBy<typeof TargetEncoderModel>) => ({
        data: stats.map((each, index) => ({
          index,
          categories: swapKeys(each.categories),
          counts: each.counts,
          stats: each.targets,
        })),
      }),
    }),
    layout({
      class: 'feature.VectorIndexerModel',
      tables: { data: { numFeatures: int, categoryMaps: map(int, map(double, int)) } },
      fromRow({ numFeatures, categoryMaps }, { budget }) {
        if (numFeatures < 0 || categoryMaps.some(({ key }) => key < 0 || key >= numFeatures))
          throw damaged('numFeatures does not fit categoryMaps');
        checkDenseSize(numFeatures);
        budget.spend(numFeatures * SLOT_BYTES);
        const categories = new Array<number[] | null>(numFeatures).fill(null);
        for (const { key: slot, value: indices } of categoryMaps)
          categories[slot] = inOrder('categoryMaps', indices, ({ value }) => value).map(({ key }) => key);
        return { categories };
      },
      toRow({ categories }: LearntBy<typeof VectorIndexerModel>) {
        const categoryMaps = categories.flatMap((values, slot) =>
          values ? { key: slot, value: values.map((key, value) => ({ key, value })) } : [],
        );
        return { numFeatures: categories.length, categoryMaps };
      },
    }),
  ];
}
