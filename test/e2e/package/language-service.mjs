import { join } from 'node:path';
import ts from 'typescript';

/** What an editor knows about a file of a project, where `source` has a `§` at each cursor. */
export function openInEditor(project, name, source, compilerOptions) {
  const file = join(project, name);
  const text = source.replaceAll('§', '');
  const settings = { strict: true, target: 'es2022', module: 'nodenext', types: [], ...compilerOptions };
  const { options } = ts.convertCompilerOptionsFromJson(settings, project);
  const readFile = (path) => (path === file ? text : ts.sys.readFile(path));
  const service = ts.createLanguageService({
    ...ts.sys,
    readFile,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getCurrentDirectory: () => project,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getProjectVersion: () => '1',
    getScriptFileNames: () => [file],
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(readFile(path) ?? ''),
    getScriptVersion: () => '1',
  });
  const cursors = [...source.matchAll(/§/g)].map(({ index }, before) => index - before);
  const documentationOf = (info) => ts.displayPartsToString(info?.documentation);
  return {
    hovers: () => cursors.map((at) => documentationOf(service.getQuickInfoAtPosition(file, at))),
    completions: (entry) =>
      cursors.map((at) => documentationOf(service.getCompletionEntryDetails(file, at, entry))),
    /** In the file, and in the declarations that it uses. */
    errors() {
      const program = service.getProgram();
      return program
        .getSourceFiles()
        .filter((each) => !program.isSourceFileDefaultLibrary(each))
        .flatMap((each) => ts.getPreEmitDiagnostics(program, each))
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
    },
  };
}
