import { CinderError } from '../../../base/errors.js';
import { fittedPositions } from '../../../ml/features/cleaning/by-column.js';
import type { ImputerModel } from '../../../ml/features/cleaning/imputer.js';
import type { PCAModel } from '../../../ml/features/reduction/pca.js';
import { type ColumnType, double } from '../../columnar/column-types.js';
import { damaged } from '../files/damage.js';
import { type Layout, layout, type LearntBy, onlyRow, type Values } from '../layout.js';
import { matrix, vector } from '../linear-algebra.js';

function inputsOf({ inputCol, inputCols }: Values): string[] {
  return (inputCols as string[] | undefined) ?? (inputCol === undefined ? [] : [inputCol as string]);
}

export function numericLayouts(): Layout[] {
  return [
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
    layout<{ data: Record<string, ColumnType<number>> }, LearntBy<typeof ImputerModel>>({
      class: 'feature.ImputerModel',
      tablesFor(params) {
        const names = inputsOf(params);
        if (names.length > 0) return { data: Object.fromEntries(names.map((name) => [name, double])) };
        throw new CinderError('MISSING_PARAM', 'Neither inputCol nor inputCols is set.');
      },
      toLearnt: ({ data }) => ({ columns: Object.keys(onlyRow(data)), surrogates: Object.values(data[0]) }),
      toRows({ columns, surrogates }, stage) {
        const positionOf = fittedPositions(columns);
        return {
          data: [
            Object.fromEntries(inputsOf(stage.settings).map((name) => [name, surrogates[positionOf(name)]])),
          ],
        };
      },
    }),
  ];
}
