import { StringColumn } from '../../columns/string-column.js';
import { Kind } from '../../wasm/csv-cells.js';
import type { TextCells } from './builders.js';
import { unescapeFormula } from './formulas.js';
import type { Settings } from './options.js';
import { validityOf } from './value-format.js';

/** The cells as written, still in UTF-8 unless an option changes some. The kinds in `nulls` are null. */
export function textColumn(
  cells: TextCells,
  nulls: number,
  { emptyValue, escapeFormulas }: Settings = {},
): StringColumn {
  const { bytes, offsets, kinds } = cells;
  const column = StringColumn.fromUtf8({ bytes, offsets }, validityOf(kinds, cells.seen, nulls));
  if (!emptyValue && !escapeFormulas) return column;
  return StringColumn.fromStrings(
    column.strings().map((text, row) => {
      if (emptyValue && kinds[row] === Kind.quotedEmpty) return emptyValue;
      return escapeFormulas && text ? unescapeFormula(text) : text;
    }),
  );
}
