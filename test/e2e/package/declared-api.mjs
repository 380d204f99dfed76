// The built declarations as text: a line for each export, and an indented one for each member.
import ts from 'typescript';

const { SymbolFlags, TypeFormatFlags } = ts;
const FORMAT =
  TypeFormatFlags.NoTruncation |
  TypeFormatFlags.UseAliasDefinedOutsideCurrentScope |
  TypeFormatFlags.UseSingleQuotesForStringLiteralType;
/** Their members are listed once, and not under every class that inherits them. */
const BASES = ['Transformer', 'Estimator', 'Stage', 'Error'];

const byName = (a, b) => (a.name < b.name ? -1 : 1);
const printer = ts.createPrinter({ removeComments: true });

/** Drops what is only noise in a diff, such as the numbers that rollup gives to names that clash. */
const tidy = (text) =>
  text
    .replace(/\$\d+\b/g, '')
    .replace(/import\(.*?\)\./g, '')
    .replace(/^(export )?(declare )?/, '')
    .replace(/\s+/g, ' ')
    .replaceAll('<ArrayBufferLike>', '')
    .replaceAll('<Params>', '')
    .replaceAll('readonly number[] | Float64Array | Float32Array | Int32Array', 'Numbers')
    .replace(/(?<=\?: [^:]*) \| undefined(?=[,;)]|$)/g, '');

const sourceOf = (node) => tidy(printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));

function describerFor(checker) {
  const textOf = (type) => tidy(checker.typeToString(type, undefined, FORMAT));
  const callsOf = (signatures) =>
    signatures.map((each) => tidy(checker.signatureToString(each, undefined, FORMAT)));

  function isHidden({ name, declarations: [node] = [] }) {
    const isPrivate =
      node && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
    return isPrivate || name.startsWith('#') || name === 'prototype';
  }

  function memberLines(member) {
    const [node] = member.declarations ?? [];
    const type = checker.getTypeOfSymbol(member);
    const name = node?.name?.getText() ?? member.name;
    if (member.flags & SymbolFlags.Method)
      return callsOf(type.getCallSignatures()).map((call) => name + call);
    const isFixed =
      node && (ts.isGetAccessor(node) || ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly);
    const mark = member.flags & SymbolFlags.Optional ? '?' : '';
    return [`${isFixed ? 'readonly ' : ''}${name}${mark}: ${textOf(type)}`];
  }

  /** A parameter's getter and setter make one line. */
  function instanceLines(owner, type) {
    const members = type.getProperties().filter((member) => !isHidden(member));
    const callOf = (name) =>
      type.getProperty(name) && checker.getTypeOfSymbol(type.getProperty(name)).getCallSignatures()[0];
    const bases = new Set();
    const lines = members.sort(byName).flatMap((member) => {
      const from = tidy(member.declarations?.[0].parent.name?.text ?? '');
      if (from !== owner && BASES.includes(from)) return bases.add(from) && [];
      const [, verb, param] = /^([gs]et)([A-Z].*)/.exec(member.name) ?? [];
      const [getter, setter] = [callOf(`get${param}`), callOf(`set${param}`)];
      if (!getter || !setter) return memberLines(member);
      if (verb === 'set') return [];
      const [given, kept] = [checker.getTypeOfSymbol(setter.parameters[0]), getter.getReturnType()].map(
        textOf,
      );
      return `param ${param[0].toLowerCase() + param.slice(1)}: ${given === kept ? kept : `${given} -> ${kept}`}`;
    });
    return { base: BASES.find((name) => bases.has(name)), lines };
  }

  function classLines(name, symbol, isValue) {
    const { base, lines } = instanceLines(name, checker.getDeclaredTypeOfSymbol(symbol));
    const statics = checker.getTypeOfSymbol(symbol);
    const constructors = callsOf(statics.getConstructSignatures()).map((call) =>
      `new ${call}`.replace(/(?<=\(params\?: )\{.*\}/, 'its params').replace(/: [\w<>, ]+$/, ''),
    );
    const own = statics
      .getProperties()
      .filter((member) => !isHidden(member) && member.declarations?.[0].parent === symbol.valueDeclaration);
    const staticLines = own
      .flatMap(memberLines)
      .map((line) => `static ${line.replace(/Settings<.*>/, 'its params')}`);
    const members = isValue ? [...constructors, ...staticLines, ...lines] : lines;
    return [
      `${isValue ? '' : 'type '}class ${name}${base ? ` extends ${base}` : ''}`,
      ...members.map((line) => `  ${line}`),
    ];
  }

  return function linesOf(name, symbol, isValue) {
    if (symbol.flags & SymbolFlags.Class) return classLines(name, symbol, isValue);
    const [node] = symbol.declarations;
    if (ts.isInterfaceDeclaration(node))
      return [sourceOf(node).replace(/ \{.*/, ''), ...node.members.map((member) => `  ${sourceOf(member)}`)];
    if (!(symbol.flags & SymbolFlags.Variable)) return symbol.declarations.map(sourceOf);
    const members = checker.getTypeOfSymbol(symbol).getProperties().flatMap(memberLines);
    return [`const ${name}`, ...members.map((line) => `  ${line}`)];
  };
}

/** `entries` pairs each name to import with its declaration file. */
export function declaredApi(entries) {
  const options = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, types: [] };
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const linesOf = describerFor(checker);
  const listed = new Set();
  const lines = entries.flatMap(([entry, file]) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    const described = exported.sort(byName).flatMap((alias) => {
      const symbol = alias.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      listed.add(symbol);
      return linesOf(alias.name, symbol, !ts.isTypeOnlyExportDeclaration(alias.declarations[0]));
    });
    return [`# ${entry}`, ...described, ''];
  });

  // A type that is not exported is still part of the API once a signature names it.
  const others = program
    .getSourceFiles()
    .filter((file) => file.fileName.includes('/cinderml/dist/'))
    .flatMap((file) => file.statements)
    .filter(
      (node) =>
        ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isClassDeclaration(node),
    )
    .map((node) => ({ name: tidy(node.name.text), symbol: checker.getSymbolAtLocation(node.name) }))
    .sort(byName);
  const reached = [];
  for (let text = lines.join('\n'); text;) {
    const words = new Set(text.match(/\w+/g));
    const found = others.filter(({ name, symbol }) => words.has(name) && !listed.has(symbol));
    for (const { symbol } of found) listed.add(symbol);
    const described = found.map(({ name, symbol }) => ({ name, lines: linesOf(name, symbol, false) }));
    reached.push(...described);
    text = described.flatMap((each) => each.lines).join('\n');
  }
  return [
    ...lines,
    '# Named above, but not exported',
    ...reached.sort(byName).flatMap((each) => each.lines),
    '',
  ];
}
