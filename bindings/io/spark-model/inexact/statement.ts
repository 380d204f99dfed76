// Follows inexact values through an SQL statement.
import { parseStatement } from '../../../expr/sql/statement.js';
import type { Call, Expr } from '../../../expr/tree.js';
import { causeOf, type Trace, uniform } from './trace.js';

/** Java and JavaScript compute these in other ways. */
const INEXACT = /^(cbrt|cos|hypot|pow|power|sin|tan)$/;
const MATCHING = /^(=|==|!=|<>|<=>|in|nullif)$/;
/** A last bit changes their results only on a boundary. */
const COARSE =
  /^(<|<=|>|>=|between|b?round|rint|floor|ceil|ceiling|sign|signum|isnan|is(not)?null|(big)?int)$/;

/** The columns as they come to a statement. */
export interface StatementScope {
  /** The stage, for a cause. */
  readonly stage: string;
  traceOf(column: string): Trace;
  /** Notes that the values of a column, or of an expression, are compared exactly. */
  match(column: string | undefined, cause: string | undefined): void;
}

/** A cast shows its type only in its label. */
const isCoarse = ({ name, definition: { label } }: Call): boolean =>
  COARSE.test(name) || (name.endsWith('cast') && typeof label === 'function' && label(['']).endsWith('INT)'));

/** Both languages multiply for a square, and take the root for a half. */
const isPlainPower = ({ name, operands: [, power] }: Call): boolean =>
  name.startsWith('pow') && power.kind === 'literal' && [2, 0.5].includes(Number(power.text));

/** The traces of the columns that a statement makes, by name. */
export function traceStatement(statement: string, scope: StatementScope): Map<string, Trace> {
  const { items, condition, assignments } = parseStatement(statement);
  const made = new Map<string, Trace>();

  function traceCall(call: Call, operands: readonly Trace[]): Trace {
    const at = operands.findIndex(causeOf);
    const cause = at < 0 ? undefined : causeOf(operands[at]);
    if (MATCHING.test(call.name)) {
      const operand = call.operands[at];
      scope.match(operand?.kind === 'column' ? operand.name : undefined, cause);
      return uniform(1);
    }
    if (isCoarse(call)) return uniform(1);
    const isInexact = INEXACT.test(call.name) && !isPlainPower(call);
    return uniform(
      1,
      cause ?? (isInexact ? `in Spark, ${scope.stage} takes ${call.name} from Java` : undefined),
    );
  }

  function trace(expr: Expr): Trace {
    // A chain such as `a + b + c` may be too long for recursion.
    const calls: Call[] = [];
    for (; expr.kind === 'call' && expr.operands.length > 0; expr = expr.operands[0]) calls.push(expr);
    const first =
      expr.kind === 'column' ? (made.get(expr.name.toLowerCase()) ?? scope.traceOf(expr.name)) : uniform(1);
    return calls.reduceRight(
      (left, call) => traceCall(call, [left, ...call.operands.slice(1).map(trace)]),
      first,
    );
  }

  if (condition) trace(condition);
  for (const item of items) {
    if (!('expr' in item)) continue;
    const result = trace(item.expr);
    if (item.alias !== undefined) made.set(item.alias.toLowerCase(), result);
  }
  for (const { name, expr } of assignments) made.set(name.toLowerCase(), trace(expr));
  return made;
}
