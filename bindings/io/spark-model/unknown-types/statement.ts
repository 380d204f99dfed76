import { constant } from '../../../expr/bound.js';
import { ANSI_MODE, LEGACY_MODE } from '../../../expr/mode.js';
import { parseStatement } from '../../../expr/sql/statement.js';
import type { Call, Expr } from '../../../expr/tree.js';
import type { SQLTransformer } from '../../../ml/features/sql/sql-transformer.js';
import { flowOfCall, type Operand, type Trial } from './calls.js';
import { type Flow, settled } from './flow.js';
import type { Columns, Made } from './stages.js';

/** The flows of the columns that a statement makes, by name. */
export function flowsOfStatement(stage: SQLTransformer, columns: Columns): Made {
  const mode = stage.params.ansi ? ANSI_MODE : LEGACY_MODE;
  const { items, condition, assignments } = parseStatement(stage.params.statement, mode);
  const trial: Trial = {
    doubts: columns.doubts,
    bind: ({ definition }, operands) => definition.bind(operands, mode),
  };
  const aliases = new Map<string, Flow>();
  let areAliasesColumns = false;

  function flowOf(expr: Expr): Operand {
    // A chain such as `a + b + c` may be too long for recursion.
    const calls: Call[] = [];
    for (; expr.kind === 'call' && expr.operands.length > 0; expr = expr.operands[0]) calls.push(expr);
    return calls.reduceRight(
      (first, call) => flowOfCall(call, [first, ...call.operands.slice(1).map(flowOf)], trial),
      flowOfLeaf(expr),
    );
  }

  function flowOfLeaf(expr: Expr): Operand {
    if (expr.kind === 'call') return flowOfCall(expr, [], trial);
    if (expr.kind === 'literal')
      return { ...settled(expr.type), constant: { ...constant(expr.type, expr.value), isLiteral: true } };
    const aliased = aliases.get(expr.name.toLowerCase());
    return aliased && (areAliasesColumns || !columns.has(expr.name)) ? aliased : columns.flowOf(expr.name);
  }

  const made: Made = [];
  const make = (name: string, flow: Operand): void => {
    const column = { ...flow, constant: undefined } as Flow;
    aliases.set(name.toLowerCase(), column);
    made.push([name, column]);
  };
  if (condition) flowOf(condition);
  for (const item of items) {
    if (!('expr' in item)) continue;
    const { expr } = item;
    const [flow, inner] = [
      flowOf(expr),
      expr.kind === 'call' && expr.definition.keepsName ? expr.operands[0] : expr,
    ];
    const name = item.alias ?? (inner.kind === 'column' ? inner.name : undefined);
    if (name !== undefined) make(name, flow);
  }
  areAliasesColumns = true;
  for (const { name, expr } of assignments) make(name, flowOf(expr));
  return made;
}
