// Writes docs/stages.md from the stages' declarations. With `--check` it fails if that page is out of date.
import * as cinderml from 'cinderml';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import ts from 'typescript';

const PAGE = 'docs/stages.md';
const ENTRY = 'bindings/ml/features/index.ts';
const INTRODUCTION = `# Stages

<!-- Generated from the declarations by \`npm run docs\`. -->

Stages have Spark's class names, parameters and defaults. \`new Stage({ name: value })\` and \`setName(value)\`
are equivalent, and \`getName()\` reads a value back. An estimator's \`fit\` gives a model, and a transformer
is used as it is. [Pipelines and models](pipelines.md) covers what they all share, and
[Coming from Spark](spark.md) the differences.
`;

const { options } = ts.getParsedCommandLineOfConfigFile('tsconfig.json', {}, ts.sys);
const program = ts.createProgram([ENTRY], options);
const checker = program.getTypeChecker();
const classes = new Map(
  checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(ENTRY)))
    .map((each) => [each.name, each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each]),
);

const inCell = (text) => text.replaceAll('|', '\\|');

function documentation(symbol) {
  const text = ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' ');
  if (!text)
    throw new Error(`${symbol.name} has no JSDoc, in ${symbol.declarations[0].getSourceFile().fileName}`);
  return text;
}

function defaultOf({ fallback }) {
  if (!fallback) return 'required';
  const value = fallback('<uid>');
  if (value === undefined) return '';
  if (Array.isArray(value) && value.length > 8) return `${value.length} items`;
  return `\`${typeof value === 'string' ? `'${value}'` : Array.isArray(value) ? JSON.stringify(value) : value}\``;
}

function parameterTable(name) {
  const [constructor] = checker.getTypeOfSymbol(classes.get(name)).getConstructSignatures();
  const settings = checker.getTypeOfSymbol(constructor.parameters[0]).getNonNullableType();
  const rows = Object.entries(cinderml[name].kind.params).map(([param, declared]) => {
    const takes = declared.rule.expected
      .replace('an array in which each item is', 'array, each')
      .replace(' to 2147483647', '');
    const cells = [`\`${param}\``, defaultOf(declared), takes, documentation(settings.getProperty(param))];
    return `| ${cells.map(inCell).join(' | ')} |`;
  });
  return ['| Parameter | Default | Takes | Meaning |', '|---|---|---|---|', ...rows].join('\n');
}

/** The public members that a class has beyond those of every stage. */
function memberList(name) {
  const symbol = classes.get(name);
  const members = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)].flatMap((type) =>
    type.getProperties(),
  );
  const isOwnAndPublic = (member) =>
    member.valueDeclaration?.getSourceFile().fileName.includes('/features/') &&
    !member.name.startsWith('#') &&
    !(
      ts.getCombinedModifierFlags(member.valueDeclaration) &
      (ts.ModifierFlags.NonPublicAccessibilityModifier | ts.ModifierFlags.Override)
    ) &&
    !member.getJsDocTags().some((tag) => tag.name === 'internal');
  return members.filter(isOwnAndPublic).map((member) => {
    const { parameters } = member.valueDeclaration;
    const call =
      member.flags & ts.SymbolFlags.Method
        ? `(${parameters.map((each) => each.name.getText()).join(', ')})`
        : '';
    const isStatic = ts.getCombinedModifierFlags(member.valueDeclaration) & ts.ModifierFlags.Static;
    return `- \`${isStatic ? `${name}.` : ''}${member.name}${call}\`: ${documentation(member)}`;
  });
}

function section(name) {
  const model = cinderml[name].kind.model?.kind.name;
  const parts = [
    `### ${name}`,
    documentation(classes.get(name)),
    parameterTable(name),
    memberList(name).join('\n'),
  ];
  if (model) parts.push(`\`fit\` gives \`${model}\`.`, memberList(model).join('\n'));
  return parts.filter(Boolean).join('\n\n');
}

const families = new Map();
for (const [name, symbol] of classes) {
  if (cinderml[name].kind.learnt) continue;
  const folder = basename(dirname(symbol.valueDeclaration.getSourceFile().fileName));
  const family = folder === 'sql' ? 'SQL' : folder[0].toUpperCase() + folder.slice(1);
  families.set(family, [...(families.get(family) ?? []), name].sort());
}
const link = (name) => `[${name}](#${name.toLowerCase()})`;
const contents = [...families].map(([family, names]) => `| ${family} | ${names.map(link).join(', ')} |`);
const body = [...families].flatMap(([family, names]) => [`## ${family}`, ...names.map(section)]);
const page = `${INTRODUCTION}\n| Family | Stages |\n|---|---|\n${contents.join('\n')}\n\n${body.join('\n\n')}\n`;

if (!process.argv.includes('--check')) writeFileSync(PAGE, page);
else if (readFileSync(PAGE, 'utf8') !== page)
  throw new Error(`${PAGE} is out of date. Run \`npm run docs\`.`);
