// A stage's constructor and accessors have mapped types, which cannot show a default and lose their JSDoc when
// a key is renamed to `setX`. So the build spells them out, from the parameter's one declaration.
import ts from 'typescript';

const TYPE_FORMAT =
  ts.TypeFormatFlags.NoTruncation |
  ts.TypeFormatFlags.UseFullyQualifiedType |
  ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

function literal(value) {
  if (typeof value === 'string') return `'${value}'`;
  if (!Array.isArray(value)) return String(value);
  const items = value.length > 8 ? [...value.slice(0, 3).map(literal), '…'] : value.map(literal);
  return `[${items.join(', ')}]`;
}

function describeDefault({ fallback }) {
  if (!fallback) return 'Required: it has no default.';
  const value = fallback('<uid>');
  return `Default: ${value === undefined ? 'not set' : `\`${literal(value)}\``}.`;
}

function membersOf(symbol, kind, checker) {
  const instance = checker.getDeclaredTypeOfSymbol(symbol);
  const typeOf = (member) => checker.getTypeOfSymbol(instance.getProperty(member));
  const print = (type) => checker.typeToString(type, undefined, TYPE_FORMAT);
  const keys = [];
  const members = [];
  for (const [name, param] of Object.entries(kind.params)) {
    const meaning = typeOf('params').getProperty(name).getDocumentationComment(checker);
    const doc = `/** ${ts.displayPartsToString(meaning)} ${describeDefault(param)} */`;
    const [setter, getter] = ['set', 'get'].map((verb) => verb + name[0].toUpperCase() + name.slice(1));
    const given = print(checker.getTypeOfSymbol(typeOf(setter).getCallSignatures()[0].parameters[0]));
    const kept = print(typeOf(getter).getCallSignatures()[0].getReturnType());
    keys.push(doc, `${name}?: ${given};`);
    if (!symbol.members.has(setter))
      members.push(doc, `${setter}: <Self>(this: Self, value: ${given}) => Self;`);
    if (!symbol.members.has(getter)) members.push(doc, `${getter}: () => ${kept};`);
  }
  const [constructor] = checker.getTypeOfSymbol(symbol).getConstructSignatures();
  if (constructor.parameters[0]?.name !== 'params' || symbol.members.has('__constructor')) return members;
  return ['constructor(params?: {', ...keys.map((line) => `    ${line}`), '});', ...members];
}

/** The declarations of `source`, with each stage's parameters written out in its class. */
export function documentParams(declarations, source, checker, library) {
  return declarations.replace(/^export declare class (\w+) extends .*\{$/gm, (opening, name) => {
    const kind = library[name]?.kind;
    if (!kind) return opening;
    const node = source.statements.find((each) => ts.isClassDeclaration(each) && each.name.text === name);
    return [opening, ...membersOf(checker.getSymbolAtLocation(node.name), kind, checker)].join('\n    ');
  });
}
