import { CinderError } from '../../../base/cinder-error.js';
import { fittedPositions } from '../../../ml/features/cleaning/by-column.js';
import type { ImputerModel } from '../../../ml/features/cleaning/imputer.js';
import { type ColumnType, double } from '../column-types.js';
import { type Layout, layout, type LearntBy, onlyRow, type Values } from '../layout.js';

function inputsOf({ inputCol, inputCols }: Values): string[] {
  return (inputCols as string[] | undefined) ?? (inputCol === undefined ? [] : [inputCol as string]);
}

export function imputerLayout(): Layout {
  return layout<{ data: Record<string, ColumnType<number>> }, LearntBy<typeof ImputerModel>>({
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
  });
}
