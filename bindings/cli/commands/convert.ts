import { command } from '../arguments.js';
import { checkModelTarget, loadStage, MODEL_FLAGS, saveStage } from '../models.js';
import { OVERWRITE_FLAG } from '../target.js';
import { UsageError } from '../usage-error.js';

export const convert = command({
  summary: 'Turn a Spark folder into JSON, or JSON into a Spark folder.',
  operands: ['MODEL', '[OUT]'],
  usage: 'OUT',
  details: `The name of OUT decides its form: JSON for .json or -, a zipped Spark folder for
.zip, and otherwise a Spark folder. MODEL may also be an unfitted pipeline.`,
  flags: {
    out: { short: 'o', value: 'OUT', help: 'Another way to give OUT' },
    ...MODEL_FLAGS,
    ...OVERWRITE_FLAG,
  },
  async run([path, second], flags, context) {
    const out = second ?? flags.out;
    if (!out) throw new UsageError('OUT is missing. Give a path, or - for standard output.');
    if (second && flags.out) throw new UsageError('OUT is given twice.');
    await checkModelTarget(out, [path], flags);
    await saveStage(await loadStage(path, context.terminal, flags), out, flags, context);
  },
});
