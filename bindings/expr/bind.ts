// From the tree to what can be evaluated: it resolves the columns, checks the types and folds the constants.
import { CinderError, quote, unlessRefused } from '../base/errors.js';
import { forEachRange } from '../base/ranges.js';
import type { RunContext } from '../columns/scalar-function.js';
import { isNumber, NULL_TYPE } from '../types/data-type.js';
import { type BoundExpr, constant, fold } from './bound.js';
import { letBinding } from './let-binding.js';
import type { Mode } from './mode.js';
import { type Call, CHAIN_GROUP, type ColumnReference, type Expr } from './tree.js';

export interface NamedExpr extends BoundExpr {
  /** How Spark writes it, which names its column if there is no alias. */
  readonly text: string;
}

export function inExpression(error: unknown, text: string): unknown {
  return error instanceof CinderError
    ? new CinderError(error.code, `In ${quote(text)}: ${error.message}`)
    : error;
}

/** Unlike `join`, `+` does not copy, so the name of a long chain takes linear time. */
function textOf({ name, definition: { label = name } }: Call, texts: string[]): string {
  if (typeof label !== 'string') return label(texts);
  return `${label}(${texts.reduce((list, text, i) => (i === 0 ? text : `${list}, ${text}`), '')})`;
}

/** Beside a number, a column that has shown no type is a double if it can be, as the numbers in other rows are. */
function bindDefinition(
  { definition, operands: written }: Call,
  operands: BoundExpr[],
  mode: Mode,
): BoundExpr {
  const isUntyped = ({ type }: BoundExpr, i: number): boolean =>
    type === NULL_TYPE && written[i].kind === 'column';
  const asDoubles =
    operands.some(isUntyped) &&
    operands.some(({ type }) => isNumber(type)) &&
    unlessRefused(() =>
      definition.bind(
        operands.map((each, i) => (isUntyped(each, i) ? constant('double', null) : each)),
        mode,
      ),
    );
  return asDoubles || definition.bind(operands, mode);
}

/** `context` counts the text of the constants. */
export function bindExpr(
  root: Expr,
  resolve: (reference: ColumnReference) => BoundExpr,
  context: RunContext,
  mode: Mode,
): NamedExpr {
  function bindCall(call: Call, operands: NamedExpr[]): NamedExpr {
    const texts = operands.map((operand) => operand.text);
    try {
      const { rewrite, ...bound } = bindDefinition(call, operands, mode);
      const isFoldable = !bound.isConstant && operands.every((operand) => operand.isConstant);
      return {
        ...(isFoldable ? fold(bound, context) : bound),
        text: rewrite?.(texts) ?? textOf(call, texts),
      };
    } catch (error) {
      throw inExpression(error, textOf(call, texts));
    }
  }

  function bindChain(last: Call): NamedExpr {
    const links = [last];
    while (links.at(-1)!.chainLength > 1) links.push(links.at(-1)!.operands[0] as Call);
    links.reverse();
    let bound = bind(links[0].operands[0]);
    const groups: ((left: BoundExpr) => BoundExpr)[] = [];
    forEachRange(links.length, CHAIN_GROUP, (start, end) =>
      groups.push((left) => {
        bound = { ...left, text: bound.text };
        for (const link of links.slice(start, end)) bound = bindCall(link, [bound, bind(link.operands[1])]);
        return bound;
      }),
    );
    return { ...letBinding(groups[0](bound), groups.slice(1)), text: bound.text };
  }

  function bind(expr: Expr): NamedExpr {
    if (expr.kind === 'column') return { ...resolve(expr), text: expr.name };
    if (expr.kind === 'literal')
      return { ...constant(expr.type, expr.value), isLiteral: true, text: expr.text };
    return expr.chainLength > CHAIN_GROUP ? bindChain(expr) : bindCall(expr, expr.operands.map(bind));
  }

  return bind(root);
}

/** The name of the column that an expression makes. A column keeps its own, even through casts. */
export function resultName(expr: Expr, { text }: NamedExpr): string {
  let inner = expr;
  while (inner.kind === 'call' && inner.definition.keepsName) [inner] = inner.operands;
  return inner.kind === 'column' ? inner.name : text;
}
