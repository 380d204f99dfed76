import { CinderError } from '../../base/errors.js';
import type { Table } from '../../columns/table.js';
import { command } from '../arguments.js';
import { readAsInTraining, trainingFields } from '../conform.js';
import { frames, type Input, withInput } from '../input.js';
import { counted } from '../layout.js';
import { loadModel, MODEL_FLAGS } from '../models.js';
import { OUTPUT_FORMATS, outputFormat, peek, writeOutput } from '../output.js';
import { READER_FLAGS } from '../reader-flags.js';
import { resultColumns } from '../results.js';
import { checkTarget, OVERWRITE_FLAG } from '../target.js';
import { UsageError } from '../usage-error.js';

export const transform = command({
  summary: 'Apply a model to a table.',
  operands: ['MODEL', 'FILE'],
  usage: '[--out FILE]',
  details: `It writes FILE's columns and the model's results, but not the columns that only
feed a later stage. The format is that of --out's name, or else CSV, in which a
vector v becomes the columns v_0, v_1 and so on.`,
  flags: {
    out: { short: 'o', value: 'FILE', help: 'Where to write, if not to standard output' },
    to: { value: 'FORMAT', choices: OUTPUT_FORMATS, help: 'The format to write' },
    select: { value: 'A,B', repeats: true, help: 'Write only these columns, in this order' },
    'all-columns': { help: "Write every stage's output" },
    ...MODEL_FLAGS,
    ...OVERWRITE_FLAG,
    ...READER_FLAGS,
  },
  async run([modelPath, path], flags, context) {
    const { out = '-' } = flags;
    if (!out) throw new UsageError('--out is empty.');
    if (modelPath === '-' && path === '-')
      throw new UsageError('MODEL and FILE cannot both be standard input.');
    if (flags.select && flags['all-columns'])
      throw new UsageError('Give --select or --all-columns, not both.');
    const format = outputFormat(out, flags.to);
    await checkTarget(out, [modelPath, path], flags);
    const model = await loadModel(modelPath, context.terminal, flags);

    let rows = 0;
    async function* results(batches: AsyncIterable<Table>): AsyncGenerator<Table> {
      const [first, all] = await peek(batches);
      const select = flags['all-columns']
        ? undefined
        : (flags.select?.flatMap((names) => (first.has(names) ? names : names.split(','))) ??
          resultColumns(model, first));
      rows = 0;
      for await (const { table } of model.transformStream(frames(all), { select })) {
        rows += table.rowCount;
        yield table;
      }
    }
    async function write(input: Input): Promise<void> {
      try {
        await writeOutput(results(readAsInTraining(input, model)), out, format, context);
      } catch (error) {
        // Without the types of its training, a model may refuse early rows only because theirs are too narrow.
        const isRefusal =
          error instanceof CinderError && ['WRONG_TYPE', 'INVALID_VALUE'].includes(error.code);
        if (isRefusal && trainingFields(model).every((field) => field.isDeclared)) input.startOver(error);
        throw error;
      }
    }
    await withInput(path, flags, context, write, { readsOnce: true, canRestart: out !== '-' });
    if (out !== '-') context.terminal.log([`Wrote ${counted(rows, 'row')} to ${out}.`]);
  },
});
