const PURE = '/*#__PURE__*/ ';
const INERT = ['Literal', 'Identifier', 'ArrowFunctionExpression', 'FunctionExpression'];

/** The calls in an expression, or undefined if a bundler would suspect something else in it, such as a getter. */
function callsIn(node) {
  const callsInAll = (nodes) => {
    const calls = nodes.flatMap(callsIn);
    return calls.includes(undefined) ? undefined : calls;
  };
  if (!node || INERT.includes(node.type)) return [];
  if (node.type === 'ArrayExpression') return callsInAll(node.elements);
  if (node.type === 'ObjectExpression') return callsInAll(node.properties);
  if (node.type === 'Property' && !node.computed) return callsIn(node.value);
  if (node.callee?.type === 'Identifier') return callsInAll(node.arguments)?.concat(node);
  return undefined;
}

const isArithmetic = (node) =>
  typeof node.value === 'number' ||
  (node.type === 'UnaryExpression' && isArithmetic(node.argument)) ||
  (node.type === 'BinaryExpression' && isArithmetic(node.left) && isArithmetic(node.right));

/** Pairs of a position and the text to insert there. */
function insertionsFor(node) {
  if (!node || isArithmetic(node)) return [];
  const wrapped = [
    [node.start, `${PURE}(() => (`],
    [node.end, '))()'],
  ];
  return callsIn(node)?.map((call) => [call.start, PURE]) ?? wrapped;
}

/** A bundler suspects a computed key, such as `[Symbol.for(…)]`, so such a class becomes the result of a call. */
function insertionsForClass(node) {
  return [
    [node.start, `const ${node.id.name} = ${PURE}(() => (`],
    [node.end, '))();'],
  ];
}

function insertionsIn(statement) {
  const node = statement.declaration ?? statement;
  if (node.type === 'ClassDeclaration')
    return node.body.body.some(({ computed }) => computed)
      ? insertionsForClass(node)
      : insertionsFor(node.superClass);
  return node.type === 'VariableDeclaration'
    ? node.declarations.flatMap(({ init }) => insertionsFor(init))
    : [];
}

/**
 * A rollup plugin that tells bundlers that no top-level declaration has a side effect. Without it, each
 * `class extends estimator(…)` would stay in every program. The library does no other work at import.
 */
export const markPure = () => ({
  name: 'mark-pure',
  transform(code) {
    const insertions = this.parse(code).body.flatMap(insertionsIn);
    return insertions
      .sort(([a], [b]) => b - a)
      .reduce((text, [at, inserted]) => text.slice(0, at) + inserted + text.slice(at), code);
  },
});
