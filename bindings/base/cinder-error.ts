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
