import { type Rule, rule } from './validation.js';

/** What is in doubt, in a form that stays the same between releases. `docs/errors.md` explains each. */
export type WarningCode = 'UNKNOWN_TYPE' | 'INEXACT_MATCH' | 'ANSI_MODE';

/** A doubt that does not stop the work. Its message says what was assumed, and what settles it. */
export interface Warning {
  readonly code: WarningCode;
  readonly message: string;
  /** Counted from 1, as in an editor. */
  readonly line?: number;
  readonly column?: string;
}

export type Warn = (warning: Warning) => void;

export const warningHandler: Rule<Warn> = rule('a function', (value) => typeof value === 'function');

/** For one call: it passes on the first warning of each kind and column, to `onWarning` or else to the console. */
export function warner(onWarning: Warn = ({ message }) => console.warn(message)): Warn {
  const given = new Set<string>();
  return (warning) => {
    const key = JSON.stringify([warning.code, warning.column]);
    if (given.has(key)) return;
    given.add(key);
    onWarning(warning);
  };
}
