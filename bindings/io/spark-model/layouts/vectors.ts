// Scalers, projections and selectors.
import type { PCAModel } from '../../../ml/features/reduction/pca.js';
import { array, int } from '../column-types.js';
import { damaged } from '../files/damage.js';
import { type Layout, layout, type LearntBy, onlyRow } from '../layout.js';
import { matrix, matrixRows, vector } from '../linear-algebra.js';

export function vectorLayouts(): Layout[] {
  const selection = { data: { selectedFeatures: array(int) } };
  return [
    layout({ class: 'feature.StandardScalerModel', tables: { data: { std: vector, mean: vector } } }),
    layout({
      class: 'feature.MinMaxScalerModel',
      tables: { data: { originalMin: vector, originalMax: vector } },
    }),
    layout({ class: 'feature.MaxAbsScalerModel', tables: { data: { maxAbs: vector } } }),
    layout({ class: 'feature.RobustScalerModel', tables: { data: { range: vector, median: vector } } }),
    layout({ class: 'feature.ChiSqSelectorModel', tables: selection }),
    layout({ class: 'feature.UnivariateFeatureSelectorModel', tables: selection }),
    layout({ class: 'feature.VarianceThresholdSelectorModel', tables: selection }),
    layout({ class: 'feature.MinHashLSHModel', tables: { data: { randCoefficients: array(int) } } }),
    layout({
      class: 'feature.BucketedRandomProjectionLSHModel',
      tables: { data: { randUnitVectors: matrixRows } },
    }),
    layout({
      class: 'feature.PCAModel',
      tables: { data: { pc: matrix, explainedVariance: vector } },
      toLearnt({ data }) {
        const { pc, explainedVariance } = onlyRow(data);
        if (pc.numCols === explainedVariance.length) return { pc: pc.values, explainedVariance };
        throw damaged('pc does not have a column for each explainedVariance');
      },
      toRows({ pc: values, explainedVariance }: LearntBy<typeof PCAModel>) {
        const numCols = explainedVariance.length;
        return { data: [{ pc: { numRows: values.length / numCols, numCols, values }, explainedVariance }] };
      },
    }),
  ];
}
