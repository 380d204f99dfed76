import { within } from '../../base/errors.js';
import { DataFrame } from '../../frame/data-frame.js';
import { type Proposal, propose } from '../../ml/suggest/suggest-pipeline.js';
import { command } from '../arguments.js';
import { frames, withInput } from '../input.js';
import { counted, withCommas } from '../layout.js';
import { checkModelTarget, loadPipeline, saveStage } from '../models.js';
import { previewLines } from '../preview.js';
import { READER_FLAGS } from '../reader-flags.js';
import { Sample } from '../sample.js';
import { specLines } from '../spec.js';
import { OVERWRITE_FLAG } from '../target.js';
import { isClosedPipe } from '../terminal.js';
import { UsageError } from '../usage-error.js';

const NAMES_SHOWN = 12;

function leftOutLines(leftOut: Proposal['leftOut']): string[] {
  return [...new Set(leftOut.map(([, reason]) => reason))].map((reason) => {
    const names = leftOut.filter((each) => each[1] === reason).map(([name]) => name);
    const rest = names.length > NAMES_SHOWN ? `, and ${names.length - NAMES_SHOWN} more` : '';
    return `Left out as ${reason}: ${names.slice(0, NAMES_SHOWN).join(', ')}${rest}`;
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
    const given = spec === undefined ? undefined : await loadPipeline(spec, context.terminal);

    await withInput(path, flags, context, async (input) => {
      const sample = new Sample();
      for await (const batch of input.read('Reading')) {
        if (label !== undefined) within({ source: '--label' }, () => batch.positionOf(label));
        sample.add(batch);
        if (given && !sample.isWhole) break;
      }
      const table = sample.finish();
      let pipeline = given;
      if (!pipeline) {
        const proposal = within({ source: input.name }, () => propose(table, label));
        pipeline = proposal.pipeline;
        // This is printed before the fit, so that it is there to edit even if that fails.
        const basis = sample.isWhole ? '' : `, from a sample of ${withCommas(sample.rowsKept)} rows`;
        terminal.log([
          `Proposed pipeline${basis}. To change it, save it, edit it and pass it as --pipeline.`,
        ]);
        const lines = specLines(pipeline);
        if (out === '-') terminal.log(lines);
        // The model is wanted whether or not anyone reads this.
        else await terminal.print(lines).catch((error) => isClosedPipe(error) || Promise.reject(error));
        terminal.log(leftOutLines(proposal.leftOut));
      }

      let pass = 0;
      const onProgress = ({ stage, fraction }: { stage: string; fraction: number }): void => {
        if (!input.isReading) terminal.progress.show(`Fitting ${stage}`, fraction);
      };
      // A table that is all in memory is not read again, and its quantiles are exact.
      const model = sample.isWhole
        ? pipeline.fit(new DataFrame(table), { onProgress })
        : await pipeline.fitStream(() => frames(input.read(`Fitting, pass ${++pass}`)), { onProgress });
      await saveStage(model, out, flags, context);
      const place = out === '-' ? '' : `, and saved the model to ${out}`;
      terminal.log([
        `Fitted ${counted(model.stages.length, 'stage')} on ${counted(input.rowCount, 'row')}${place}.`,
        ...previewLines(model, table),
      ]);
    });
  },
});
