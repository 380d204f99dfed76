// `tsc -p assembly`, less its one complaint about AssemblyScript itself: `@inline` on a function.
import ts from 'typescript';

const DECORATOR_NOT_VALID_HERE = 1206;

const { fileNames, options, errors } = ts.getParsedCommandLineOfConfigFile(
  'assembly/tsconfig.json',
  {},
  ts.sys,
);
const found = [...errors, ...ts.getPreEmitDiagnostics(ts.createProgram(fileNames, options))];
const faults = found.filter(({ code }) => code !== DECORATOR_NOT_VALID_HERE);
process.stderr.write(ts.formatDiagnostics(faults, ts.createCompilerHost(options)));
process.exitCode = faults.length > 0 ? 1 : 0;
