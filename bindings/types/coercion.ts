// Every rule by which one type gives way to another. They differ on purpose, and each says where it applies.
import {
  decimal,
  digitsOf,
  elementType,
  isArrayType,
  isDatetime,
  isDecimal,
  isExact,
  isIntegral,
  isNumber,
  isScalar,
  MAX_PRECISION,
  NULL_TYPE,
  type SqlType,
} from './data-type.js';

/** The type that holds both, or `undefined` if there is none. */
type Merge = (a: SqlType, b: SqlType) => SqlType | undefined;

/** Applies what all the rules share, and then tries each rule both ways round. */
function merge(a: SqlType, b: SqlType, rules: readonly Merge[]): SqlType | undefined {
  if (a === b || b === NULL_TYPE) return a;
  if (a === NULL_TYPE) return b;
  if (isArrayType(a) && isArrayType(b)) {
    const item = merge(elementType(a), elementType(b), rules);
    return item && `array<${item}>`;
  }
  return rules.reduce<SqlType | undefined>((found, rule) => found ?? rule(a, b) ?? rule(b, a), undefined);
}

const widenWithinKind: Merge = (a, b) => {
  if (isIntegral(a) && isIntegral(b)) return 'bigint';
  if (isExact(a) && isExact(b)) {
    const [[wholeA, scaleA], [wholeB, scaleB]] = [a, b].map(digitsOf);
    return decimal(Math.max(wholeA, wholeB), Math.max(scaleA, scaleB));
  }
  if (isNumber(a) && isNumber(b)) return 'double';
  return isDatetime(a) && isDatetime(b) ? 'timestamp' : undefined;
};

const promoteString: Merge = (a, b) => {
  if (a !== 'string' || !isScalar(b)) return undefined;
  return isIntegral(b) ? 'bigint' : isNumber(b) ? 'double' : b;
};

const arrayToVector: Merge = (a, b) =>
  a === 'vector' && (b === 'array<double>' || b === `array<${NULL_TYPE}>`) ? a : undefined;

/** A bigint column gives its small cells back as numbers, and those must make the same column again. */
const numberToBigint: Merge = (a, b) => (a === 'bigint' && b === 'double' ? a : undefined);

/** For `union`, and for SQL in ANSI mode. Text yields to the other type, and must then spell values of it. */
export const commonType: Merge = (a, b) => merge(a, b, [widenWithinKind, promoteString]);

/** For the batches of a stream. Text is no answer here, since 1.50 would become "1.5". */
export const batchType: Merge = (a, b) => merge(a, b, [widenWithinKind, arrayToVector]);

/** For the JS values of one column, in which a number is a double. */
export const inferredType: Merge = (a, b) => merge(a, b, [numberToBigint, arrayToVector]);

/** For readers and writers: whether the rows so far, of one type, can stand under the type that later rows need. */
export const widensTo = (from: SqlType, to: SqlType): boolean => merge(from, to, [widenWithinKind]) === to;

/** For `fillna`, whose one value fills the columns of its kind. */
export const isSameKind = (a: SqlType, b: SqlType): boolean => a === b || widenWithinKind(a, b) !== undefined;

/** For a function's argument: whether Spark casts it without being asked. */
export function canCastImplicitly(from: SqlType, to: SqlType): boolean {
  return (
    from === NULL_TYPE || from === 'string' || (to === 'string' && isScalar(from)) || isSameKind(from, to)
  );
}

/** For a value that is put in a column. Only an explicit CAST takes a time as seconds, or the reverse. */
export function canAssign(from: SqlType, to: SqlType): boolean {
  return isDatetime(from) === isDatetime(to) || from === 'string' || to === 'string';
}

// SQL has two sets of rules, and `spark.sql.ansi.enabled` chooses between them.

export interface Coercion {
  /** For the results of CASE, the arguments of `coalesce` and `greatest`, and both sides of IN. */
  readonly choice: Merge;
  /** For `=`, `<` and the like. */
  readonly comparison: Merge;
  readonly arithmetic: Merge;
  readonly canCastImplicitly: typeof canCastImplicitly;
}

export const ANSI_COERCION: Coercion = {
  choice: commonType,
  comparison: commonType,
  arithmetic: commonType,
  canCastImplicitly,
};

/** A float swallows a whole number. A decimal with too many digits loses those before the point. */
const widenLossily: Merge = (a, b) => {
  if (isIntegral(a) && b === 'float') return b;
  if (a === 'float' && isIntegral(b)) return a;
  const wider = widenWithinKind(a, b);
  if (!wider || !isDecimal(wider)) return wider;
  const [[wholeA, scaleA], [wholeB, scaleB]] = [a, b].map(digitsOf);
  return decimal(Math.max(wholeA, wholeB), Math.max(scaleA, scaleB), MAX_PRECISION);
};

const otherToString: Merge = (a, b) => (a === 'string' && isScalar(b) && b !== 'boolean' ? a : undefined);

/** So `'1.5' > 1` is false, since the text becomes an int. */
const stringToOther: Merge = (a, b) =>
  a !== 'string' || !isScalar(b) ? undefined : isDecimal(b) ? 'double' : b;

const stringToDouble: Merge = (a, b) => (a === 'string' && (b === a || isNumber(b)) ? 'double' : undefined);

export const LEGACY_COERCION: Coercion = {
  choice: (a, b) => merge(a, b, [widenLossily, otherToString]),
  comparison: (a, b) => merge(a, b, [widenLossily, stringToOther]),
  arithmetic: (a, b) => stringToDouble(a, b) ?? merge(a, b, [widenLossily, stringToDouble]),
  canCastImplicitly: (from, to) => canCastImplicitly(from, to) && (from !== 'string' || to !== 'boolean'),
};
