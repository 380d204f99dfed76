import { within } from '../base/errors.js';
import { type DataFrame, tableOf } from '../frame/data-frame.js';
import { drawBars } from './bars.js';
import { categoriesOf } from './categories.js';
import { type Chart, type ChartOptions, chartOptions } from './chart.js';
import { BLUE } from './colours.js';
import { counted } from './text.js';

/** A bar for each bucket or category of a column. The output of Bucketizer or StringIndexer shows its labels. */
export function bucketCounts(frame: DataFrame, column: string, options?: ChartOptions): Chart {
  return within({ source: 'bucketCounts' }, () => {
    const table = tableOf(frame);
    return drawBars(chartOptions(options, {}), {
      bars: categoriesOf(table, column).categories,
      title: `Rows by ${column}`,
      notes: [counted(table.rowCount, 'row')],
      rows: table.rowCount,
      key: { name: 'Rows', colour: BLUE },
      ifNone: 'No rows',
    });
  });
}
