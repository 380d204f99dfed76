// What a formula's operators mean. Spark departs from R in places, and this follows Spark.
import { CinderError } from '../../errors/cinder-error.js';

/** Stands for every column but the response. No column in a formula can have this name. */
export const DOT = '.';
/** Far more than any model has, and few enough to expand in a moment. */
const MOST_TERMS = 2 ** 18;

/** One change to the model: it adds or removes the product of `factors`, or else sets the intercept. */
export interface Term {
  readonly factors: readonly string[];
  readonly removes?: boolean;
  readonly intercept?: boolean;
}

export type Terms = readonly Term[];

export function checkTermCount(count: number): void {
  if (count <= MOST_TERMS) return;
  throw new CinderError(
    'TOO_LARGE',
    `The formula expands to more than ${MOST_TERMS} terms. Use a lower power, or fewer columns.`,
  );
}

/** What is already removed stays so: `a - (b - c)` does not add `c`. */
export function negate(terms: Terms): Terms {
  return terms.map((term) => ({ ...term, removes: true }));
}

/** The `:` operator. A product with an intercept is nothing. */
export function interact(left: Terms, right: Terms): Terms {
  checkTermCount(left.length * right.length);
  return left.flatMap((head) =>
    right.map((tail) => ({
      factors: head.factors.length > 0 && tail.factors.length > 0 ? [...head.factors, ...tail.factors] : [],
      removes: head.removes || tail.removes,
    })),
  );
}

/** The `*` operator. */
export function cross(left: Terms, right: Terms): Terms {
  return [...left, ...right, ...interact(left, right)];
}

/** The `^` operator. */
export function power(base: Terms, degree: number): Terms {
  let terms = base;
  for (let reached = 1; reached < degree; reached++) terms = cross(terms, base);
  return terms;
}

const keyOf = (columns: readonly string[]): string => JSON.stringify([...columns].sort());

/** The distinct sets of columns that a product stands for, shortest first. */
function expand(factors: readonly string[], dot: readonly string[]): string[][] {
  return factors.reduceRight<string[][]>(
    (tails, factor) => {
      const heads = factor === DOT ? dot : [factor];
      checkTermCount(heads.length * tails.length);
      const products = new Map<string, string[]>();
      for (const head of heads) {
        for (const tail of tails) {
          const columns = [...new Set([head, ...tail])];
          if (!products.has(keyOf(columns))) products.set(keyOf(columns), columns);
        }
      }
      return [...products.values()].sort((a, b) => a.length - b.length);
    },
    [[]],
  );
}

/** Applies the terms in order, with `dot` as the columns that `.` stands for. */
export function resolve(terms: Terms, dot: readonly string[]): { terms: string[][]; hasIntercept: boolean } {
  const included = new Map<string, string[]>();
  /** An interaction is added once at most, even if it has been removed since. */
  const interactions = new Set<string>();
  let hasIntercept = true;
  for (const { factors, removes = false, intercept } of terms) {
    if (intercept !== undefined) hasIntercept = intercept !== removes;
    if (factors.length === 0) continue;
    for (const columns of expand(factors, dot)) {
      const key = keyOf(columns);
      if (removes) included.delete(key);
      else if (factors.length === 1 || !interactions.has(key)) included.set(key, columns);
      if (!removes && factors.length > 1) interactions.add(key);
    }
    checkTermCount(included.size);
  }
  return { terms: [...included.values()], hasIntercept };
}
