/** What went wrong, in a form that stays the same between releases. `docs/errors.md` explains each. */
export type ErrorCode =
  | 'INVALID_ARGUMENT'
  | 'INVALID_PARAM'
  | 'MISSING_PARAM'
  | 'UNKNOWN_PARAM'
  | 'MISSING_COLUMN'
  | 'DUPLICATE_COLUMN'
  | 'WRONG_TYPE'
  | 'NULL_VALUE'
  | 'INVALID_VALUE'
  | 'SIZE_MISMATCH'
  | 'EMPTY_INPUT'
  | 'MALFORMED_INPUT'
  | 'INVALID_MODEL'
  | 'FILE_ERROR'
  | 'UNSUPPORTED'
  | 'NOT_CONVERGED'
  | 'ABORTED'
  | 'TOO_LARGE'
  | 'WASM_UNAVAILABLE';

export interface Place {
  /** The stage, function or file at work. */
  source?: string;
  column?: string;
  /** Counted from 0, as in `column.get(row)`. */
  row?: number;
  /** Counted from 1, as in an editor. */
  line?: number;
}

function describePlace({ source, column, row, line }: Place): string {
  const parts = [
    source,
    column === undefined ? undefined : `column ${JSON.stringify(column)}`,
    row === undefined ? undefined : `row ${row}`,
    line === undefined ? undefined : `line ${line}`,
  ].filter((part) => part !== undefined);
  return parts.length > 0 ? `${parts.join(', ')}: ` : '';
}

/** The one class of error that the library throws. */
export class CinderError extends Error {
  override readonly name = 'CinderError';
  readonly code: ErrorCode;
  readonly #reason: string;
  readonly #place: Place;

  /** @internal */
  constructor(code: ErrorCode, reason: string, { cause, ...place }: Place & ErrorOptions = {}) {
    super(describePlace(place) + reason, cause === undefined ? undefined : { cause });
    this.code = code;
    this.#reason = reason;
    this.#place = place;
  }

  /** @internal */
  get place(): Place {
    return this.#place;
  }

  /** @internal The same problem, with `place` laid over what is known of where it happened. */
  at(place: Place, code: ErrorCode = this.code): CinderError {
    return new CinderError(code, this.#reason, { ...this.#place, ...place, cause: this.cause });
  }
}

/** Fills in the parts of a CinderError's place that the thrower did not know. Other errors pass. */
export function locate(error: unknown, place: Place): unknown {
  return error instanceof CinderError ? error.at({ ...place, ...error.place }) : error;
}

/** Runs `work`, adding `place` to any CinderError that it throws. */
export function within<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw locate(error, place);
  }
}

/** Changes the row that a CinderError names, if it names one. Other errors pass. */
export function renumbered(error: unknown, rowOf: (row: number) => number): unknown {
  const row = error instanceof CinderError ? error.place.row : undefined;
  return row === undefined ? error : (error as CinderError).at({ row: rowOf(row) });
}

const MAX_QUOTE_LENGTH = 60;
const MAX_LIST_LENGTH = 12;

/** A user's value as it appears in a message: recognisable, and short however large it is. */
export function quote(value: unknown, depth = 0): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > MAX_QUOTE_LENGTH ? `${value.slice(0, MAX_QUOTE_LENGTH)}…` : value);
  }
  if (typeof value === 'function') return 'a function';
  if (Object.is(value, -0)) return '-0';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid Date' : value.toISOString();
  if (Array.isArray(value)) return depth > 1 ? '[…]' : `[${quoteAll(value, depth + 1)}]`;
  const kind: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof kind === 'string' && kind !== 'Object' ? `an instance of ${kind}` : 'an object';
}

export function quoteAll(values: readonly unknown[], depth = 0): string {
  const shown = values.slice(0, MAX_LIST_LENGTH).map((value) => quote(value, depth));
  if (values.length > MAX_LIST_LENGTH) shown.push(`and ${values.length - MAX_LIST_LENGTH} more`);
  return shown.join(', ');
}

function editDistance(from: string, to: string): number {
  let previous = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 0; i < from.length; i++) {
    const current = [i + 1];
    for (let j = 0; j < to.length; j++) {
      current.push(Math.min(previous[j] + Number(from[i] !== to[j]), previous[j + 1] + 1, current[j] + 1));
    }
    previous = current;
  }
  return previous[to.length];
}

/** A sentence for an unknown name: the one that was probably meant, or else the choices. */
export function suggest(name: string, choices: readonly string[]): string {
  if (choices.length === 0) return 'There are none.';
  const comparable = (text: string): string => text.slice(0, MAX_QUOTE_LENGTH).toLowerCase();
  let nearest: string | undefined;
  let bound = Math.min(3, Math.floor(name.length / 3)) + 1;
  for (const choice of choices) {
    const distance = editDistance(comparable(name), comparable(choice));
    if (distance < bound) [nearest, bound] = [choice, distance];
  }
  return nearest === undefined ? `Choose from ${quoteAll(choices)}.` : `Did you mean ${quote(nearest)}?`;
}

/** Maps a column's values to a new array, and names the row in any CinderError. */
export function mapRows<T, U>(values: ArrayLike<T>, map: (value: T) => U): U[] {
  const results = new Array<U>(values.length);
  let row = 0;
  try {
    for (; row < values.length; row++) results[row] = map(values[row]);
  } catch (error) {
    throw locate(error, { row });
  }
  return results;
}

/** What `work` gives, or `undefined` if it throws a CinderError. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof CinderError) return undefined;
    throw error;
  }
}
