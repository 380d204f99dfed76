// Rollup plugins that compile TypeScript without checking it, which `npm run typecheck` does.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';
import { paramDocumenter } from './document-params.mjs';

const { options } = ts.getParsedCommandLineOfConfigFile('tsconfig.json', {}, ts.sys);

function sourceOf(id, importer) {
  const path = resolve(dirname(importer ?? '.'), id.replace(/(\.js|(\.d)?\.ts)?$/, '.ts'));
  return existsSync(path) ? path : null;
}

export const javascript = () => ({
  name: 'javascript',
  resolveId: (id, importer) => (id.startsWith('.') ? sourceOf(id, importer) : null),
  transform(code, fileName) {
    if (!fileName.endsWith('.ts')) return null;
    // Comments would cost every cold start their parsing.
    const compilerOptions = { ...options, module: ts.ModuleKind.Preserve, removeComments: true };
    return ts.transpileModule(code, { fileName, compilerOptions }).outputText;
  },
});

/** What a stage overrides is a hook for the planner or the fit driver, so it is never public. */
const markInternal = (path, text) =>
  path.includes('bindings/ml/')
    ? text?.replace(/^ {2}(?=(protected |abstract )*override )/gm, '  /** @internal */\n  ')
    : text;

function programFor(sources) {
  const settings = { ...options, noEmit: false, noCheck: true, declaration: true };
  const host = ts.createCompilerHost(settings);
  host.readFile = (path) => markInternal(path, ts.sys.readFile(path));
  return ts.createProgram(sources, settings, host);
}

/** An inferred `Pick` lists its keys, and those of internal members are no longer there to pick. */
function withPublicPicks(text) {
  const replaced = text.replaceAll('Pick<import(', 'PickPublic<import(');
  return replaced === text ? text : `${replaced}type PickPublic<T, K> = Pick<T, K & keyof T>;\n`;
}

/** Provides `x.d.ts` for each `x.ts`. It runs after the JavaScript is built, and asks that for the defaults. */
export function declarations(sources) {
  let program;
  let documentParams;
  return {
    name: 'declarations',
    async buildStart() {
      program = programFor(sources);
      const library = await import('../../dist/index.js');
      documentParams = paramDocumenter(
        library,
        program.getSourceFile('bindings/entries/index.ts'),
        program.getTypeChecker(),
      );
    },
    resolveId: (id, importer) => sourceOf(id, importer)?.replace(/ts$/, 'd.ts'),
    load(id) {
      if (!sourceOf(id)) return null;
      const source = program.getSourceFile(sourceOf(id));
      let text;
      const { diagnostics } = program.emit(source, (_, emitted) => (text = emitted), undefined, true);
      if (diagnostics.length > 0) this.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
      return documentParams(withPublicPicks(text));
    },
    /** The bundler exports every class as a value, even one that the source exports only as a type. */
    async generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle).filter(({ isEntry }) => isEntry)) {
        const values = await import(`../../dist/${chunk.name}.js`);
        const marked = (name) => (name.split(' ').at(-1) in values ? name : `type ${name}`);
        chunk.code = chunk.code.replace(/(?<=^export \{ ).*(?= \})/gm, (list) =>
          list.split(', ').map(marked).join(', '),
        );
      }
    },
  };
}
