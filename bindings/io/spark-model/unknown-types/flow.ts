// What a value owes to source columns whose types are not known.
import type { SqlType } from '../../../types/data-type.js';

/** A source column's name, or the origins of a value's parts. These are shared and never copied, so the work is linear. */
export type Origins = string | readonly Origins[];

/** The types that such a column is supposed to have had. The first is the one that a row's number is taken as. */
export const SUPPOSED = ['double', 'int', 'float', 'decimal(10,2)'] as const;

/** A column or an expression. */
export interface Flow {
  /** It has none if it is the same whichever types the source had. */
  readonly origins?: Origins;
  /** Its type for each of `SUPPOSED`. */
  readonly types: readonly SqlType[];
  /** Whether its last digits are those of floats, where its origins are floats. */
  readonly mayBeFloat?: boolean;
  /** Whether arithmetic may have left a double just beside the whole number that a decimal gives, as in `0.29 * 100`. */
  readonly isRounded?: boolean;
  /** Whether it is text that was made on the guess that its origins hold words. */
  readonly guessesWords?: boolean;
  /** For an assembled vector, the numbers in it by slot. */
  readonly slots?: ReadonlyMap<number, Flow>;
}

export const settled = (type: SqlType): Flow => ({ types: SUPPOSED.map(() => type) });

export const unknown = (origins: Origins): Flow => ({ origins, types: SUPPOSED, mayBeFloat: true });

export const typeVaries = ({ types }: Pick<Flow, 'types'>): boolean =>
  types.some((type) => type !== types[0]);

export function originsOf(flows: readonly Flow[]): Origins | undefined {
  const all = flows.flatMap(({ origins }) => (origins === undefined ? [] : [origins]));
  return all.length > 0 ? all : undefined;
}

/** The columns among these origins, but for those in `seen`, to which it adds. */
function* columnsIn(origins: Origins, seen: Set<Origins>): Generator<string> {
  const queue = [origins];
  for (const each of queue) {
    if (seen.has(each)) continue;
    seen.add(each);
    if (typeof each === 'string') yield each;
    else for (const part of each) queue.push(part);
  }
}

export interface Doubt {
  readonly column: string;
  readonly stage: string;
  /** Completes "The result depends on it, since". */
  readonly reason: string;
}

/** Gathers doubts. A later stage may still dispel one, by showing that its column holds no numbers. */
export class Doubts {
  /** The stage at hand. */
  stage = '';
  readonly #raised = new Map<string, Doubt>();
  readonly #doubted = new Set<Origins>();
  readonly #cleared = new Set<Origins>();
  readonly #lasting = new Set<Origins>();

  raise({ origins = [] }: Pick<Flow, 'origins'>, reason: string): void {
    for (const column of columnsIn(origins, this.#doubted))
      this.#raised.set(column, { column, stage: this.stage, reason });
  }

  /** For a doubt that stands even if the column held text. */
  insist({ origins = [] }: Flow, reason: string): void {
    for (const column of columnsIn(origins, this.#lasting))
      this.#raised.set(column, { column, stage: this.stage, reason });
  }

  /** Notes that no number has gone into this value. */
  clear({ origins = [] }: Flow): void {
    Array.from(columnsIn(origins, this.#cleared));
  }

  get standing(): Doubt[] {
    return [...this.#raised.values()].filter(
      ({ column }) => this.#lasting.has(column) || !this.#cleared.has(column),
    );
  }
}
