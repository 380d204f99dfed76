import { CinderError } from '../../../base/errors.js';
import { fittedPositions } from '../../../ml/features/cleaning/by-column.js';
import type { ImputerModel } from '../../../ml/features/cleaning/imputer.js';
import type { PCAModel } from '../../../ml/features/reduction/pca.js';
import { type ColumnType, double } from '../../columnar/column-types.js';
import { damaged } from '../files/damage.js';
import { type Layout, layout, type LearntBy, type Values } from '../layout.js';
import { matrix, vector } from '../linear-algebra.js';

function inputsOf({ inputCol, inputCols }: Values): string[] {
  return (inputCols as string[] | undefined) ?? (inputCol === undefined ? [] : [inputCol as string]);
}

export function numericLayouts(): Layout[] {
  return [
    layout({
      class: 'feature.PCAModel',
      tables: { data: { pc: matrix, explainedVariance: vector } },
      fromRow({ pc, explainedVariance }) {
        if (pc.numCols === explainedVariance.length) return { pc: pc.values, explainedVariance };
        throw damaged('pc does not have a column for each explainedVariance');
      },
      toRow({ pc: values, explainedVariance }: LearntBy<typeof PCAModel>) {
        const numCols = explainedVariance.length;
        return { pc: { numRows: values.length / numCols, numCols, values }, explainedVariance };
      },
    }),
    layout<{ data: Record<string, ColumnType<number>> }, LearntBy<typeof ImputerModel>>({
      class: 'feature.ImputerModel',
      tablesFor(params) {
        const names = inputsOf(params);
        if (names.length > 0) return { data: Object.fromEntries(names.map((name) => [name, double])) };
        throw new CinderError('MISSING_PARAM', 'Neither inputCol nor inputCols is set.');
      },
      fromRow: (row) => ({ columns: Object.keys(row), surrogates: Object.values(row) }),
      toRow({ columns, surrogates }, { settings }) {
        const positionOf = fittedPositions(columns);
        return Object.fromEntries(inputsOf(settings).map((name) => [name, surrogates[positionOf(name)]]));
      },
    }),
  ];
}
