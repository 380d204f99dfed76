// Sets of characters. The `v` flag could nest them, but Node 20 gets some of its negated classes wrong.

export interface CharacterSet {
  /** Matches one character of the set, and can be repeated as it is. */
  readonly source: string;
  /** What stands between the brackets, if the set is a plain class. */
  readonly members?: string;
}

export const escaped = (code: number): string => `\\u{${code.toString(16)}}`;

export const setOf = (members: string): CharacterSet => ({ source: `[${members}]`, members });

export function complement({ source, members }: CharacterSet): CharacterSet {
  return { source: members === undefined ? `(?:(?!${source})[^])` : `[^${members}]` };
}

export function union(sets: readonly CharacterSet[]): CharacterSet {
  if (sets.length === 1) return sets[0];
  const plain = setOf(sets.map(({ members }) => members ?? '').join(''));
  const others = sets.filter(({ members }) => members === undefined);
  if (others.length === 0) return plain;
  // Bare alternatives that overlap would be tried in every combination when a repetition backtracks.
  return { source: `(?:(?=${[plain, ...others].map(({ source }) => source).join('|')})[^])` };
}

export function intersection([first, ...others]: readonly CharacterSet[]): CharacterSet {
  if (others.length === 0) return first;
  return { source: `(?:${others.map(({ source }) => `(?=${source})`).join('')}${first.source})` };
}
