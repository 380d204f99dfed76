// Whether the points and commas in each column's numbers are decimal marks or separate thousands.
import { Kind, maskOf } from '../../wasm/csv-cells.js';

export type DecimalMark = '.' | ',';

/** The kinds of number that only one decimal mark explains. */
export const IMPLIES_MARK: Readonly<Record<DecimalMark, number>> = {
  '.': maskOf(Kind.point, Kind.pointAfterGroups, Kind.commaGrouped),
  ',': maskOf(Kind.comma, Kind.commaAfterGroups, Kind.pointGrouped),
};
export const AMBIGUOUS = maskOf(Kind.maybePoint, Kind.maybeComma);

export const hasMarks = (seen: number): boolean =>
  (seen & (IMPLIES_MARK['.'] | IMPLIES_MARK[','] | AMBIGUOUS)) !== 0;

const marksImpliedBy = (seen: number): DecimalMark[] =>
  (['.', ','] as const).filter((mark) => seen & IMPLIES_MARK[mark]);

/** For a column in which every mark comes before exactly three digits, as in 1.234. */
function likelyMark(seen: number, fileMarks: readonly DecimalMark[], sep: string): DecimalMark | undefined {
  if (fileMarks.length > 1) return undefined;
  const hasPoints = (seen & maskOf(Kind.maybePoint)) !== 0;
  // In a comma-separated file "1,2" may be a list, so it does not prove that 1.234 means 1234.
  if (fileMarks.length === 1)
    return sep === ',' && fileMarks[0] === ',' && hasPoints ? undefined : fileMarks[0];
  if (sep === ',' || !(seen & maskOf(Kind.maybeComma))) return '.';
  // Thousands appear as 950 beside 1,200, and three decimals as 950,000.
  return sep !== ';' && !hasPoints && seen & maskOf(Kind.int) ? '.' : undefined;
}

/** The decimal mark of each column, from the kinds `seen` in it. It is absent where it cannot be told. */
export function decimalMarks(columns: readonly number[], sep: string): (DecimalMark | undefined)[] {
  const implied = columns.map(marksImpliedBy);
  const inFile = [...new Set(implied.flatMap((marks) => (marks.length === 1 ? marks : [])))];
  const fileMarks: DecimalMark[] = sep === ',' && inFile.length > 1 ? ['.'] : inFile;
  return columns.map((seen, i) => {
    if (implied[i].length === 0) return likelyMark(seen, fileMarks, sep);
    return implied[i].length === 1 && fileMarks.includes(implied[i][0]) ? implied[i][0] : undefined;
  });
}
