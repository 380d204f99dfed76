import type { Command } from './arguments.js';
import { alignColumns, indented } from './layout.js';

function usageOf(name: string, { operands, usage }: Command): string {
  return [name, ...operands.filter((operand) => !operand.startsWith('[')), usage ?? []].flat().join(' ');
}

export function overview(commands: ReadonlyMap<string, Command>): string[] {
  return [
    "Spark ML's feature preprocessing, for files of any size.",
    '',
    'Usage: cinderml COMMAND …',
    '',
    ...indented([...commands].flatMap(([name, each]) => [usageOf(name, each), `    ${each.summary}`])),
    '',
    'FILE is CSV, JSON Lines, Parquet, Arrow, LIBSVM or text, perhaps gzipped, or a',
    'folder of parts. MODEL is JSON, a Spark folder or a zip of one. A path of - is',
    'standard input or output.',
    '',
    "  -h, --help     Show this, or after a command, that command's flags",
    '  -v, --version  Show the version',
    '',
    'The exit code is 0 for success, 1 for a failure and 2 for wrong usage.',
  ];
}

export function helpFor(name: string, command: Command): string[] {
  const flags = Object.entries(command.flags).map(([flag, { short, value = '', help, choices }]) => [
    `${short ? `-${short},` : '   '} --${flag} ${value}`,
    choices ? `${help}: ${choices.join(', ')}` : help,
  ]);
  return [
    `Usage: cinderml ${usageOf(name, command)}`,
    '',
    command.summary,
    '',
    ...command.details.split('\n'),
    '',
    ...indented(alignColumns(flags)),
  ];
}
