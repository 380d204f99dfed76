import { CinderError } from '../../base/errors.js';
import type { Table } from '../../columns/table.js';
import { Estimator } from '../../ml/stage/estimator.js';
import { PipelineModel } from '../../ml/stage/pipeline-model.js';
import { Pipeline } from '../../ml/stage/pipeline.js';
import type { Transformer } from '../../ml/stage/transformer.js';
import { command } from '../arguments.js';
import { readAsInTraining } from '../conform.js';
import { frames, withInput } from '../input.js';
import { counted } from '../layout.js';
import { type AnyStage, loadStage, MODEL_FLAGS, stagesOf } from '../models.js';
import { OUTPUT_FORMATS, outputFormat, peek, writeOutput } from '../output.js';
import { READER_FLAGS } from '../reader-flags.js';
import { resultColumns } from '../results.js';
import { checkTarget, OVERWRITE_FLAG } from '../target.js';
import { nameOf } from '../terminal.js';
import { UsageError } from '../usage-error.js';

/** A pipeline that has nothing to learn needs no fit. */
function asFitted(stage: AnyStage, path: string): Transformer {
  const stages = stagesOf(stage);
  const unfitted = stages.find((each) => each instanceof Estimator);
  if (!unfitted)
    return stage instanceof Pipeline
      ? new PipelineModel({ stages: stages as Transformer[] })
      : (stage as Transformer);
  const reason = `Its ${unfitted.kind.name} is not fitted. Give it to fit as --pipeline first.`;
  throw new CinderError('INVALID_ARGUMENT', reason, { source: nameOf(path) });
}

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
    const model = asFitted(await loadStage(modelPath, flags), modelPath);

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
    await withInput(
      path,
      flags,
      context,
      (input) => writeOutput(results(readAsInTraining(input, model)), out, format, context),
      {
        readsOnce: true,
        canRestart: out !== '-',
      },
    );
    if (out !== '-') context.terminal.log([`Wrote ${counted(rows, 'row')} to ${out}.`]);
  },
});
