import { CinderError, within } from '../../base/errors.js';
import { DataFrame } from '../../frame/data-frame.js';
import { Model } from '../../ml/stage/model.js';
import { PipelineModel } from '../../ml/stage/pipeline-model.js';
import { Pipeline } from '../../ml/stage/pipeline.js';
import { type Proposal, propose } from '../../ml/suggest/suggest-pipeline.js';
import { command } from '../arguments.js';
import { frames, type Input, withInput } from '../input.js';
import { counted, withCommas } from '../layout.js';
import { checkModelTarget, loadStage, saveStage } from '../models.js';
import { previewLines } from '../preview.js';
import type { ProgressBar } from '../progress.js';
import { READER_FLAGS } from '../reader-flags.js';
import { Sample } from '../sample.js';
import { specLines } from '../spec.js';
import { OVERWRITE_FLAG } from '../target.js';
import { isClosedPipe, nameOf, type Terminal } from '../terminal.js';
import { UsageError } from '../usage-error.js';

const NAMES_SHOWN = 12;

export async function loadPipeline(path: string): Promise<Pipeline> {
  const stage = await loadStage(path);
  if (stage instanceof Model || stage instanceof PipelineModel) {
    const reason = `It is a ${stage.kind.name}, which is already fitted. Give it to transform, or give --pipeline an unfitted one.`;
    throw new CinderError('INVALID_ARGUMENT', reason, { source: nameOf(path) });
  }
  return stage instanceof Pipeline ? stage : new Pipeline({ stages: [stage] });
}

function leftOutLines(leftOut: Proposal['leftOut']): string[] {
  return [...new Set(leftOut.map(([, reason]) => reason))].map((reason) => {
    const names = leftOut.filter((each) => each[1] === reason).map(([name]) => name);
    const rest = names.length > NAMES_SHOWN ? `, and ${names.length - NAMES_SHOWN} more` : '';
    return `Left out as ${reason}: ${names.slice(0, NAMES_SHOWN).join(', ')}${rest}`;
  });
}

/** Prints the proposal before the fit, so that it is there to edit even if that fails. */
async function printProposal(
  { pipeline, leftOut }: Proposal,
  sample: Sample,
  out: string,
  terminal: Terminal,
): Promise<Pipeline> {
  const basis = sample.isWhole ? '' : `, from a sample of ${withCommas(sample.rowsKept)} rows`;
  terminal.log([`Proposed pipeline${basis}. To change it, save it, edit it and pass it as --pipeline.`]);
  if (out === '-') terminal.log(specLines(pipeline));
  // The model is wanted whether or not anyone reads this.
  else
    await terminal.print(specLines(pipeline)).catch((error) => isClosedPipe(error) || Promise.reject(error));
  terminal.log(leftOutLines(leftOut));
  return pipeline;
}

function fitStream(pipeline: Pipeline, input: Input, progress: ProgressBar): Promise<PipelineModel> {
  let pass = 0;
  return pipeline.fitStream(() => frames(input.read(`Fitting, pass ${++pass}`)), {
    onProgress: ({ stage, fraction }) => input.isReading || progress.show(`Fitting ${stage}`, fraction),
  });
}

export const fit = command({
  summary: 'Fit a pipeline on a table, and save the model.',
  operands: ['FILE'],
  usage: '--out MODEL [--pipeline SPEC.json] [--label COLUMN]',
  details: `With no --pipeline it proposes one from the columns, and prints it as a SPEC.json
to edit. The name of MODEL decides its form: JSON for .json or -, a zipped Spark
folder for .zip, and otherwise a Spark folder.`,
  flags: {
    out: { short: 'o', value: 'MODEL', help: 'Where to save the model' },
    pipeline: { value: 'SPEC.json', help: 'The stages to fit, as JSON or a Spark folder' },
    label: { value: 'COLUMN', help: 'The column to predict, which is no feature' },
    ...OVERWRITE_FLAG,
    ...READER_FLAGS,
  },
  async run([path], flags, context) {
    const { out, pipeline: spec, label } = flags;
    const { terminal } = context;
    if (!out) throw new UsageError('--out is missing. Say where to save the model, as in --out model.json.');
    if (path === '-' && spec === '-')
      throw new UsageError('FILE and --pipeline cannot both be standard input.');
    await checkModelTarget(out, [path, spec], flags);
    const given = spec === undefined ? undefined : await loadPipeline(spec);

    await withInput(path, flags, context, async (input) => {
      const sample = new Sample();
      for await (const batch of input.read('Reading')) {
        if (label !== undefined) within({ source: '--label' }, () => batch.positionOf(label));
        sample.add(batch);
        if (given && !sample.isWhole) break;
      }
      const table = sample.finish();
      const pipeline =
        given ??
        (await printProposal(
          within({ source: input.name }, () => propose(table, label)),
          sample,
          out,
          terminal,
        ));
      // A table that is all in memory is not read again, and its quantiles are exact.
      const model = sample.isWhole
        ? pipeline.fit(new DataFrame(table), {
            onProgress: ({ stage, fraction }) => terminal.progress.show(`Fitting ${stage}`, fraction),
          })
        : await fitStream(pipeline, input, terminal.progress);
      await saveStage(model, out, flags, context);
      const place = out === '-' ? '' : `, and saved the model to ${out}`;
      terminal.log([
        `Fitted ${counted(model.stages.length, 'stage')} on ${counted(input.rowCount, 'row')}${place}.`,
        ...previewLines(model, table),
      ]);
    });
  },
});
