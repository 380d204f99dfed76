// Whether one SQL call depends on the types of its operands. It is tried with each of them on a few values, so that
// the answer comes from the functions themselves.
import { unlessRefused } from '../../../base/errors.js';
import { limits } from '../../../base/limits.js';
import { RunContext } from '../../../columns/scalar-function.js';
import { type BoundExpr, constant, constantValue, fold } from '../../../expr/bound.js';
import { cast } from '../../../expr/casts.js';
import { inputAt } from '../../../expr/evaluate.js';
import type { Call } from '../../../expr/tree.js';
import type { SqlValue } from '../../../types/cast.js';
import { columnType, isNumber, isScalar, NULL_TYPE, type SqlType } from '../../../types/data-type.js';
import { type Doubts, type Flow, originsOf, settled, SUPPOSED, typeVaries, unknown } from './flow.js';

export interface Operand extends Flow {
  readonly constant?: BoundExpr;
}

/** What a statement's calls share. */
export interface Trial {
  readonly doubts: Doubts;
  bind(call: Call, operands: BoundExpr[]): BoundExpr;
}

/** Spark would turn a number into text for these too, but they make sense only for words. */
const FOR_WORDS =
  /^(lower|lcase|upper|ucase|initcap|[lrb]?trim|[ir]?like|regexp\w*|split\w*|contains|(starts|ends)with|replace|translate|instr|locate|position)$/;

const [DOUBLE, INT, FLOAT, DECIMAL] = SUPPOSED.keys();
const WHOLE_SAMPLES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 0, -3, 57, 100];
/** No float is this number. */
const FRACTION = 0.7;
/** Rounding to a float changes a result by less than this share, unless it changes what is chosen or cut off. */
const FLOAT_ERROR = 1e-5;
/** Of a call's constants, conditions and unknown columns, only so many are tried one by one. */
const MAX_SINGLED_OUT = 16;

/** The text that one try may make. A short statement could otherwise make reading its folder slow. */
const TEXT_BYTES = 4096;

const smallContext = (): RunContext =>
  Object.assign(new RunContext(), { textBytes: Math.max(0, limits.allocationBytes - TEXT_BYTES) });

const FAILS = Symbol();
type Outcome = SqlValue | typeof FAILS;

/** Every number is given as a double, and comes back as one. */
function inputOf(type: SqlType, position: number): BoundExpr {
  if (type === NULL_TYPE) return constant(type, null);
  return cast(inputAt(position, isNumber(type) ? 'double' : columnType(type)), type);
}

function outcomeOf(bound: BoundExpr, values: readonly SqlValue[]): Outcome {
  const value = unlessRefused(() =>
    (isNumber(bound.type) ? cast(bound, 'double') : bound).row(values, smallContext()),
  );
  return value === undefined ? FAILS : value;
}

/** The first number among the operands is `number`. With `only`, all others whose types are known are null. */
function valuesFor(operands: readonly Operand[], number: number, only?: Operand): SqlValue[] {
  let count = 0;
  return operands.map((operand) => {
    const [type] = operand.types;
    if (operand.constant || !isScalar(type)) return null;
    if (only && only !== operand && !typeVaries(operand)) return null;
    return isNumber(type) ? number + 2 * count++ : type === 'string' ? '1' : 1;
  });
}

/** The fractions among the constants that no float equals, each with the doubles just beside it. */
function boundariesIn(operands: readonly Operand[]): number[] {
  const numbers = operands.map(({ constant: bound }) =>
    bound && isScalar(bound.type) ? unlessRefused(() => constantValue(cast(bound, 'double'))) : undefined,
  );
  return numbers
    .filter(
      (value): value is number =>
        typeof value === 'number' && value % 1 !== 0 && Math.fround(value) !== value,
    )
    .slice(0, MAX_SINGLED_OUT)
    .flatMap((value) => [value, value * (1 + 1e-12), value * (1 - 1e-12)]);
}

function differ(a: Outcome, b: Outcome, error = 0, scale = 1): boolean {
  if (typeof a === 'number' && typeof b === 'number')
    return (
      Math.abs(a - b) > Math.min(error * Math.max(Math.abs(a), Math.abs(scale)), error * Number.MAX_VALUE)
    );
  return a !== b && String(a) !== String(b);
}

/** The call for each of `SUPPOSED`, or `undefined` where it cannot take that type. */
function bindEach(call: Call, operands: readonly Operand[], trial: Trial): (BoundExpr | undefined)[] {
  return SUPPOSED.map((_, supposed) => {
    const bound = operands.map((operand, i) => operand.constant ?? inputOf(operand.types[supposed], i));
    return unlessRefused(() => trial.bind(call, bound));
  });
}

/** An unknown column that the call cannot take as any number, such as a date or a flag, is left as a null. */
function bindAsNumbers(
  call: Call,
  given: readonly Operand[],
  trial: Trial,
): [readonly Operand[], (BoundExpr | undefined)[]] {
  const varying = given.filter(typeVaries);
  const singles = varying.slice(0, MAX_SINGLED_OUT).map((operand) => [operand]);
  for (const others of [[], ...singles, varying].map((each) => new Set(each))) {
    const operands = given.map((operand) => (others.has(operand) ? settled(NULL_TYPE) : operand));
    const calls = bindEach(call, operands, trial);
    if (calls.some(Boolean)) return [operands, calls];
  }
  return [[], []];
}

/** Why the call depends on its operands' types, if it does. */
function dependence(
  name: string,
  operands: readonly Operand[],
  calls: readonly BoundExpr[],
): string | undefined {
  const outcome = (supposed: number, values: SqlValue[]): Outcome => outcomeOf(calls[supposed], values);
  const conditions = operands
    .filter((operand) => !operand.constant && !typeVaries(operand))
    .slice(0, MAX_SINGLED_OUT);
  const wholes = [
    ...WHOLE_SAMPLES.map((number) => valuesFor(operands, number)),
    ...[...conditions, settled(NULL_TYPE)].map((only) => valuesFor(operands, 1, only)),
  ];
  if (calls[INT] && wholes.some((values) => differ(outcome(DOUBLE, values), outcome(INT, values))))
    return calls[DOUBLE].type === 'string'
      ? `${name} turns a number into text, which is 1 for an int and 1.0 for a double`
      : `${name} gives another result for an int than for a double`;
  if (
    calls[DOUBLE].type === 'string' &&
    calls[DECIMAL] &&
    differ(outcome(DOUBLE, wholes[0]), outcome(DECIMAL, wholes[0]))
  )
    return `${name} turns a number into text, which is 1.5 for a double and 1.50 for a decimal`;
  const [whole, justBelow] = [29, 29 - 1e-13].map((number) => outcome(DOUBLE, valuesFor(operands, number)));
  if (operands.some(({ isRounded }) => isRounded) && differ(whole, justBelow, FLOAT_ERROR))
    return `${name} cuts off a result that is exact for a decimal and rounded for a double`;
  if (!calls[FLOAT] || !operands.some(({ mayBeFloat }) => mayBeFloat)) return undefined;
  const isSeenApart = (number: number): boolean => {
    const values = valuesFor(operands, number);
    const floats = values.map((value, i) =>
      operands[i].mayBeFloat && typeof value === 'number' ? Math.fround(value) : value,
    );
    const scale = calls[DOUBLE].type === 'boolean' ? 1 : Math.max(1, Math.abs(number));
    return differ(outcome(DOUBLE, values), outcome(FLOAT, floats), FLOAT_ERROR, scale);
  };
  return boundariesIn(operands).some(isSeenApart)
    ? `${name} gives another result for a float or a decimal than for a double`
    : undefined;
}

/** The flow of a call's result. It raises a doubt if the value depends on a type that is not known. */
export function flowOfCall(call: Call, given: readonly Operand[], trial: Trial): Operand {
  const { doubts } = trial;
  const constants = given.flatMap((operand) => operand.constant ?? []);
  // A pattern may take any time to match.
  if (constants.length === given.length && !FOR_WORDS.test(call.name)) {
    const bound = unlessRefused(() => fold(trial.bind(call, constants), smallContext()));
    return { ...settled(bound?.type ?? NULL_TYPE), constant: bound?.isConstant ? bound : undefined };
  }
  const [operands, calls] = bindAsNumbers(call, given, trial);
  const usual = calls.find(Boolean);
  if (!usual || usual.type === NULL_TYPE) {
    // Such as an item of an array of unknown type.
    const origins = originsOf(given.filter(typeVaries));
    return origins ? unknown(origins) : settled(NULL_TYPE);
  }
  const types = calls.map((bound) => (bound ?? usual).type);
  const numbers = operands.filter(({ origins, types: [type] }) => origins !== undefined && isNumber(type));
  const origins = originsOf(numbers);
  const texts = usual.type === 'string' ? operands.filter(({ types: [type] }) => type === 'string') : [];
  if (origins === undefined)
    return { types, origins: originsOf(texts), guessesWords: texts.some((each) => each.guessesWords) };

  const givesValue = (number: number): boolean =>
    ![null, FAILS].includes(outcomeOf(usual, valuesFor(operands, number)) as null);
  const meetsText = operands.some(({ constant: bound }) => bound?.type === 'string');
  if (FOR_WORDS.test(call.name) || (meetsText && !WHOLE_SAMPLES.some(givesValue))) {
    // A later operand may be a position or a count.
    doubts.clear(typeVaries(operands[0]) ? operands[0] : settled(NULL_TYPE));
    const guessesWords = usual.type === 'string' && typeVaries(operands[0]);
    return { types, origins: originsOf(guessesWords ? [operands[0], ...texts] : texts), guessesWords };
  }
  const name = /^\w/.test(call.name) ? call.name.toUpperCase() : `the operator ${call.name}`;
  const reason = calls[DOUBLE] ? dependence(name, operands, calls as BoundExpr[]) : `${name} takes no double`;
  if (reason) doubts.raise({ origins }, reason);
  if (usual.type === 'string') return { types, origins: originsOf([...(reason ? numbers : []), ...texts]) };

  const isUnchanged = isNumber(usual.type) && outcomeOf(usual, valuesFor(operands, FRACTION)) === FRACTION;
  const mayBeFloat =
    numbers.some((each) => each.mayBeFloat) &&
    (typeVaries({ types: types.slice(0, DECIMAL) }) || isUnchanged);
  const isRounded = /^[*+-]$/.test(call.name) && operands.length > 1;
  return mayBeFloat || typeVaries({ types }) ? { origins, types, mayBeFloat, isRounded } : { types };
}
