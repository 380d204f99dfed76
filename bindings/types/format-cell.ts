import { formatDouble, formatFloat } from '../base/format-number.js';
import { type Cell, type DataType, elementType, isArrayType } from './data-type.js';

/** A cell as Spark casts it to a string. Casts write a null as `null`, and `show` as `NULL`. */
export function formatCell(cell: Cell, type: DataType, nullText = 'null'): string {
  if (cell === null) return nullText;
  if (type === 'double') return formatDouble(cell as number);
  if (type === 'float') return formatFloat(cell as number);
  if (cell instanceof Date) {
    const [day, time] = cell.toISOString().split('T');
    return type === 'date' ? day : `${day} ${time.replace(/\.?0{0,3}Z$/, '')}`;
  }
  if (isArrayType(type)) {
    return `[${(cell as Cell[]).map((item) => formatCell(item, elementType(type), nullText)).join(', ')}]`;
  }
  return String(cell);
}
