import type { PCAModel } from '../../../ml/features/reduction/pca.js';
import { damaged } from '../files/damage.js';
import { type Layout, layout, type LearntBy, onlyRow } from '../layout.js';
import { matrix, vector } from '../linear-algebra.js';

export function pcaLayout(): Layout {
  return layout({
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
  });
}
