// ESLint rules for the imports of `bindings/`. Type imports count like any other.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const targetOf = (file, specifier) => resolve(dirname(file), specifier.replace(/\.js$/, '.ts'));
const shown = (file) => relative(process.cwd(), file).replaceAll(sep, '/');

/** Listeners that call `visit` with each node that names another source file, and with that file. */
function forEachImport({ filename }, visit) {
  const listener = ({ source }) => {
    if (source?.value?.startsWith('.')) visit(source, targetOf(filename, source.value));
  };
  return {
    'ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration':
      listener,
  };
}

/** Takes the folders in order. Each may import only from itself and from those before it. */
export const layers = {
  meta: { schema: [{ type: 'array' }] },
  create(context) {
    const [folders] = context.options;
    const positionOf = (file) => folders.findIndex((folder) => shown(file).startsWith(`bindings/${folder}/`));
    const own = positionOf(context.filename);
    if (own < 0) return { Program: (node) => context.report({ node, message: 'This file is in no layer.' }) };
    return forEachImport(context, (node, target) => {
      const other = positionOf(target);
      if (other > own)
        context.report({
          node,
          message: `${folders[own]}/ comes before ${folders[other]}/, so may not import it.`,
        });
    });
  },
};

const parsed = new Map();

function importsOf(file) {
  if (!existsSync(file)) return [];
  const { mtimeMs } = statSync(file);
  if (parsed.get(file)?.mtimeMs !== mtimeMs) {
    const specifiers = ts
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.map((each) => each.fileName);
    const targets = specifiers.filter((each) => each.startsWith('.')).map((each) => targetOf(file, each));
    parsed.set(file, { mtimeMs, targets });
  }
  return parsed.get(file).targets;
}

/** The shortest chain of imports from one file to another, if there is any. */
function chainBetween(start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === end) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

export const noCircle = {
  create: (context) =>
    forEachImport(context, (node, target) => {
      const chain = chainBetween(target, context.filename);
      if (chain)
        context.report({ node, message: `This import closes a circle: ${chain.map(shown).join(' → ')}.` });
    }),
};
