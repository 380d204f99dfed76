// What `spark.sql.ansi.enabled` decides. An expression is bound in one mode, so no row has to ask which.
import { CinderError } from '../base/errors.js';
import { castFunction } from '../types/cast.js';
import { ANSI_COERCION, type Coercion, LEGACY_COERCION } from '../types/coercion.js';
import { type Overflow, refuseOverflow } from '../types/decimal.js';
import { legacyCast, wrapAround } from '../types/legacy-cast.js';

export interface Mode {
  /** Spark 3.5 with ANSI mode off, or else Spark 4.3 with it on. It settles the quirks that the rest does not. */
  readonly isLegacy: boolean;
  readonly coercion: Coercion;
  readonly castFunction: typeof castFunction;
  /** The result of arithmetic that leaves its type. */
  readonly overflow: Overflow;
  /** The result where there is none, as for a zero divisor. `explain` runs only if that is an error. */
  readonly invalid: (explain: () => string) => null;
}

export const ANSI_MODE: Mode = {
  isLegacy: false,
  coercion: ANSI_COERCION,
  castFunction,
  overflow: refuseOverflow,
  invalid(explain) {
    throw new CinderError('INVALID_VALUE', explain());
  },
};

const toNull = (): null => null;

export const LEGACY_MODE: Mode = {
  isLegacy: true,
  coercion: LEGACY_COERCION,
  castFunction: legacyCast,
  overflow: wrapAround,
  invalid: toNull,
};

/** For TRY_CAST and the `try_` functions: the mode's types, and null wherever ANSI mode fails. */
export function tryMode(mode: Mode): Mode {
  return {
    ...mode,
    castFunction: (from, to) => castFunction(from, to, toNull),
    overflow: toNull,
    invalid: toNull,
  };
}
