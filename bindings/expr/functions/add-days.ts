import { DAY_MILLISECONDS } from '../../types/js-values.js';
import { checkDateRange } from '../../types/parse-text.js';
import { type BoundExpr, strict } from '../bound.js';
import { requireType } from '../casts.js';

export function addDays(date: BoundExpr, days: BoundExpr, sign: number): BoundExpr {
  return strict('date', [date, requireType(days, 'int')], (start, count) =>
    checkDateRange(start + sign * count * DAY_MILLISECONDS),
  );
}
