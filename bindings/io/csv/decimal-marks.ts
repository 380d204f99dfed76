// Whether the points and commas in each column's numbers are decimal marks or separate thousands.
import { Kind, maskOf } from '../../wasm/csv-cells.js';

export type Mark = '.' | ',';

/** The kinds of number that only one decimal mark explains. */
export const PROOF: Readonly<Record<Mark, number>> = {
  '.': maskOf(Kind.point, Kind.pointAfterGroups, Kind.commaGrouped),
  ',': maskOf(Kind.comma, Kind.commaAfterGroups, Kind.pointGrouped),
};
export const IN_DOUBT = maskOf(Kind.maybePoint, Kind.maybeComma);

export const hasMarks = (seen: number): boolean => (seen & (PROOF['.'] | PROOF[','] | IN_DOUBT)) !== 0;

const provenBy = (seen: number): Mark[] => (['.', ','] as const).filter((mark) => seen & PROOF[mark]);

/** For a column in which every mark comes before exactly three digits, as in 1.234. */
function likelyMark(seen: number, fileMarks: readonly Mark[], sep: string): Mark | undefined {
  if (fileMarks.length > 1) return undefined;
  const hasPoints = (seen & maskOf(Kind.maybePoint)) !== 0;
  // Between commas, "1,2" may as well be a list, which is too little to turn 1.234 into 1234.
  if (fileMarks.length === 1)
    return sep === ',' && fileMarks[0] === ',' && hasPoints ? undefined : fileMarks[0];
  if (sep === ',' || !(seen & maskOf(Kind.maybeComma))) return '.';
  // Thousands appear as 950 beside 1,200, and three decimals as 950,000.
  return sep !== ';' && !hasPoints && seen & maskOf(Kind.int) ? '.' : undefined;
}

/** The decimal mark of each column, from the kinds `seen` in it. It is absent where it cannot be told. */
export function decimalMarks(columns: readonly number[], sep: string): (Mark | undefined)[] {
  const proven = columns.map(provenBy);
  const inFile = [...new Set(proven.flatMap((marks) => (marks.length === 1 ? marks : [])))];
  const fileMarks: Mark[] = sep === ',' && inFile.length > 1 ? ['.'] : inFile;
  return columns.map((seen, i) => {
    if (proven[i].length === 0) return likelyMark(seen, fileMarks, sep);
    return proven[i].length === 1 && fileMarks.includes(proven[i][0]) ? proven[i][0] : undefined;
  });
}
