import { areDistinct } from '../../base/safe-map.js';
import { listOf, oneOf, type Rule, text, where } from '../../base/validation.js';

/** A stage's parameter, declared once. Its type, checks, setter, getter and saved form all come from this. */
export interface Param<T, Given = T> {
  readonly rule: Rule<T, Given>;
  /** Gives the value while none is set. Without this, using the stage before setting one is an error. */
  readonly fallback?: (uid: string) => T;
  /** @internal Throws if a value that keeps the rule does not suit the stage that is given it. */
  check?(value: T, owner: object): void;
}

export type Params = Record<string, Param<unknown>>;

type ValueOf<P> = P extends Param<infer T, unknown> ? T : never;
type GivenTo<P> = P extends Param<unknown, infer G> ? G : never;

/** What a stage's constructor takes. */
export type Settings<P extends Params> = { [K in keyof P]?: GivenTo<P[K]> };
export type Values<P extends Params> = { readonly [K in keyof P]: ValueOf<P[K]> };

/** `setX(value)`, which changes the stage and returns it, and `getX()`, for each parameter. */
export type Accessors<P extends Params> = {
  [K in keyof P as `set${Capitalize<K & string>}`]: <Self>(this: Self, value: GivenTo<P[K]>) => Self;
} & { [K in keyof P as `get${Capitalize<K & string>}`]: () => ValueOf<P[K]> };

export function required<T, G>(rule: Rule<T, G>): Param<T, G> {
  return { rule };
}

export function optional<T, G>(rule: Rule<T, G>): Param<T | undefined, G> {
  return { rule, fallback: () => undefined };
}

export function withDefault<T, G>(rule: Rule<T, G>, value: NoInfer<T>): Param<T, G> {
  return { rule, fallback: () => value };
}

export const columnName: Rule<string> = where(text, 'a column name', (name) => name !== '');

/** An output column, which Spark names after the stage unless it is set. */
export function outputName(): Param<string> {
  return { rule: columnName, fallback: (uid) => `${uid}__output` };
}

export type InvalidHandling = 'error' | 'skip' | 'keep';

/** Spark's usual `handleInvalid`. */
export function invalidHandling(): Param<InvalidHandling> {
  return withDefault(oneOf('error', 'skip', 'keep'), 'error');
}

export const distinctColumns = where(
  listOf(columnName),
  'an array of one or more column names, none of them repeated',
  (names) => names.length > 0 && areDistinct(names),
);
