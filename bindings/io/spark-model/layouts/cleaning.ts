import { CinderError } from '../../../base/cinder-error.js';
import { fittedPositions } from '../../../ml/features/cleaning/by-column.js';
import type { CategoryImputerModel } from '../../../ml/features/cleaning/category-imputer.js';
import type { ImputerModel } from '../../../ml/features/cleaning/imputer.js';
import type { OutlierHandlerModel } from '../../../ml/features/cleaning/outlier-handler.js';
import { type ColumnType, double } from '../column-types.js';
import { type Layout, layout, type LearntBy, onlyRow, type Values } from '../layout.js';
import { categoryImputerSql, outlierHandlerSql } from '../sql/cleaning.js';

function inputsOf({ inputCol, inputCols }: Values): string[] {
  return (inputCols as string[] | undefined) ?? (inputCol === undefined ? [] : [inputCol as string]);
}

function unfitted(): never {
  const reason =
    'Spark has no such stage. Fit it first: its model is written as the SQLTransformer that does the same.';
  throw new CinderError('UNSUPPORTED', reason);
}

export function cleaningLayouts(): Layout[] {
  return [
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
    layout({ class: 'CategoryImputer', substitute: unfitted }),
    layout({ class: 'OutlierHandler', substitute: unfitted }),
    layout({
      class: 'CategoryImputerModel',
      substitute: (stage) => categoryImputerSql(stage as CategoryImputerModel),
    }),
    layout({
      class: 'OutlierHandlerModel',
      substitute: (stage) => outlierHandlerSql(stage as OutlierHandlerModel),
    }),
  ];
}
