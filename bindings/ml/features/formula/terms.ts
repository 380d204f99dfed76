// What a formula's operators mean. Spark departs from R in places, and this follows Spark.
import { checkAllocation } from '../../../base/limits.js';

/** Stands for every column but the response. No column in a formula can have this name. */
export const DOT = '.';
/** About what a term, and each of its factors, takes once it is planned. */
const TERM_BYTES = 8192;
const FACTOR_BYTES = 64;

/** One change to the model: it adds or removes the product of `factors`, or else sets the intercept. */
export interface Term {
  readonly factors: readonly string[];
  readonly removes?: boolean;
  readonly intercept?: boolean;
}

export type Terms = readonly Term[];

/** Counts every product that is made, also one that is later dropped, and so bounds time as well as memory. */
export class Expansion {
  #bytes = 0;

  /** `given` is the number of terms that would be in proportion to the input. */
  constructor(private readonly given: number) {}

  /** Call it before joining each list of `left` to each of `right`. */
  count(left: readonly (readonly string[])[], right: readonly (readonly string[])[]): void {
    const [leftFactors, rightFactors] = [left, right].map((lists) =>
      lists.reduce((sum, { length }) => sum + length, 0),
    );
    const factors = leftFactors * right.length + rightFactors * left.length;
    this.#bytes += left.length * right.length * TERM_BYTES + factors * FACTOR_BYTES;
    checkAllocation("The formula's terms", this.#bytes, this.given * (TERM_BYTES + 2 * FACTOR_BYTES));
  }
}

const factorsOf = (terms: Terms): Term['factors'][] => terms.map(({ factors }) => factors);

/** What is already removed stays so: `a - (b - c)` does not add `c`. */
export function negate(terms: Terms): Terms {
  return terms.map((term) => (term.removes ? term : { ...term, removes: true }));
}

/** The `:` operator. A product with an intercept is nothing. Halving keeps a long chain from being copied often. */
export function interact(operands: readonly Terms[], expansion: Expansion): Terms {
  if (operands.length === 1) return operands[0];
  const half = operands.length >> 1;
  const [left, right] = [operands.slice(0, half), operands.slice(half)].map((part) =>
    interact(part, expansion),
  );
  expansion.count(factorsOf(left), factorsOf(right));
  return left.flatMap((head) =>
    right.map((tail) => ({
      factors: head.factors.length > 0 && tail.factors.length > 0 ? [...head.factors, ...tail.factors] : [],
      removes: head.removes || tail.removes,
    })),
  );
}

/** The `*` operator. */
export function cross(left: Terms, right: Terms, expansion: Expansion): Terms {
  return [...left, ...right, ...interact([left, right], expansion)];
}

/** The `^` operator. */
export function power(base: Terms, degree: number, expansion: Expansion): Terms {
  let terms = base;
  for (let reached = 1; reached < degree; reached++) terms = cross(terms, base, expansion);
  return terms;
}

const keyOf = (columns: readonly string[]): string => JSON.stringify([...columns].sort());

/** The distinct sets of columns that a product stands for, shortest first. */
function expand(factors: readonly string[], dot: readonly string[][], expansion: Expansion): string[][] {
  if (!factors.includes(DOT)) return [[...new Set(factors)]];
  return factors.reduceRight<string[][]>(
    (tails, factor) => {
      const heads = factor === DOT ? dot : [[factor]];
      expansion.count(heads, tails);
      const products = new Map<string, string[]>();
      for (const head of heads) {
        for (const tail of tails) {
          const columns = [...new Set([...head, ...tail])];
          const key = keyOf(columns);
          if (!products.has(key)) products.set(key, columns);
        }
      }
      return [...products.values()].sort((a, b) => a.length - b.length);
    },
    [[]],
  );
}

/** Applies the terms in order, with `names` as the columns that `.` stands for. */
export function resolve(
  terms: Terms,
  names: readonly string[],
): { terms: string[][]; hasIntercept: boolean } {
  const dot = names.map((name) => [name]);
  const expansion = new Expansion(dot.length);
  const included = new Map<string, string[]>();
  /** An interaction is added once at most, even if it has been removed since. */
  const interactions = new Set<string>();
  let hasIntercept = true;
  for (const { factors, removes = false, intercept } of terms) {
    if (intercept !== undefined) hasIntercept = intercept !== removes;
    if (factors.length === 0) continue;
    for (const columns of expand(factors, dot, expansion)) {
      const key = keyOf(columns);
      if (removes) included.delete(key);
      else if (factors.length === 1 || !interactions.has(key)) included.set(key, columns);
      if (!removes && factors.length > 1) interactions.add(key);
    }
  }
  return { terms: [...included.values()], hasIntercept };
}
