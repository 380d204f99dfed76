import type { DataFrame } from 'cinderml';

export interface ColumnProfile {
  name: string;
  type: string;
  missing: number;
  distinct?: number;
  /** The mean, deviation, minimum, median and maximum of a numeric column. */
  statistics?: (number | null)[];
  outliers?: number;
}

export interface Profile {
  rows: number;
  missing: number;
  duplicates: number;
  outliers: number;
  columns: ColumnProfile[];
}

const STATISTICS = ['mean', 'stddev', 'min', '50%', 'max'];

function profileColumn(table: DataFrame, name: string, type: string, missing: number): ColumnProfile {
  // A summary has a column of its own, whose name the user's might share.
  const alone = table.select(name).withColumnRenamed(name, 'value');
  const summarize = (statistics: string[]): (number | null)[] =>
    alone
      .summary(statistics)
      .column<string>('value')
      .toArray()
      .map((cell) => (cell === null ? null : Number(cell)));

  if (alone.numericColumns.length > 0) {
    const [distinct, ...statistics] = summarize(['count_distinct', ...STATISTICS]);
    const outliers = alone.outliers({ method: 'iqr' }).count();
    return { name, type, missing, distinct: distinct!, statistics, outliers };
  }
  if (type === 'vector' || type.startsWith('array')) return { name, type, missing };
  return { name, type, missing, distinct: alone.dropna().dropDuplicates().count() };
}

export function profile(table: DataFrame): Profile {
  const missing = table.nullCounts();
  const columns = table.dtypes.map(([name, type]) => profileColumn(table, name, type, missing[name]));
  const subset = columns.filter(({ outliers }) => outliers).map(({ name }) => name);
  return {
    rows: table.count(),
    missing: columns.reduce((total, column) => total + column.missing, 0),
    duplicates: table.count() - table.dropDuplicates().count(),
    outliers: subset.length > 0 ? table.select(subset).outliers({ method: 'iqr' }).count() : 0,
    columns,
  };
}
