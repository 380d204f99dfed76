// A stage's constructor and accessors have mapped types, which cannot show a default and lose their JSDoc when
// a key is renamed to `setX`. So the build spells them out, from the parameter's one declaration.
import ts from 'typescript';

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

/** A type as text if that needs no name, which might not be in scope. Otherwise, `reference`. */
function typeText(checker, type, reference) {
  const text = checker.typeToString(
    type,
    undefined,
    ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias,
  );
  return /[A-Z]/.test(text.replace(/"[^"]*"/g, '')) ? reference : text;
}

/** `library` is the built entry, and `source` its TypeScript. Gives a function that adds to a file's declarations. */
export function paramDocumenter(library, source, checker) {
  const exported = checker.getSymbolAtLocation(source);
  const symbolOf = (name) => {
    const symbol = checker.tryGetMemberInModuleExports(name, exported);
    return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  };
  const typeOf = (name, member) =>
    checker.getTypeOfSymbol(checker.getDeclaredTypeOfSymbol(symbolOf(name)).getProperty(member));

  const meaningOf = (name, param) =>
    ts.displayPartsToString(typeOf(name, 'params').getProperty(param).getDocumentationComment(checker));

  function membersOf(name, base) {
    const { members: declared } = symbolOf(name);
    const { params, learnt } = library[name].kind;
    const keys = [];
    const members = [];
    for (const [param, declaration] of Object.entries(params)) {
      const doc = `/** ${meaningOf(name, param)} ${describeDefault(declaration)} */`;
      const [setter, getter] = ['set', 'get'].map((verb) => verb + param[0].toUpperCase() + param.slice(1));
      // `InstanceType` gives `any` for a model, whose constructor takes `never`.
      const inherited = (member) =>
        `(typeof ${base} extends abstract new (_: never) => infer I ? I : never)['${member}']`;
      const [value] = typeOf(name, setter).getCallSignatures()[0].parameters;
      const given = typeText(checker, checker.getTypeOfSymbol(value), `Parameters<${inherited(setter)}>[0]`);
      keys.push(`    ${doc}`, `    ${param}?: ${given};`);
      if (!declared.has(setter)) members.push(doc, `${setter}: <Self>(this: Self, value: ${given}) => Self;`);
      if (!declared.has(getter))
        members.push(doc, `${getter}: ${typeText(checker, typeOf(name, getter), inherited(getter))};`);
    }
    // An internal constructor is left out of the declarations.
    const isPublic = (own) => !own.getJsDocTags(checker).some((tag) => tag.name === 'internal');
    return learnt || (declared.has('__constructor') && isPublic(declared.get('__constructor')))
      ? members
      : ['constructor(params?: {', ...keys, '});', ...members];
  }

  return (declarations) =>
    declarations.replace(/^export declare class (\w+) extends (\w+_base) \{$/gm, (opening, name, base) =>
      library[name]?.kind ? [opening, ...membersOf(name, base)].join('\n    ') : opening,
    );
}
