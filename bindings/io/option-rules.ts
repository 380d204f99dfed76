import { type Rule, rule, text, where } from '../base/validation.js';

export const nonEmptyText: Rule<string> = where(text, 'a string that is not empty', (value) => value !== '');

/** For an option that `checkSchema` checks later. */
export const uncheckedSchema: Rule<unknown> = rule('a schema', () => true);
