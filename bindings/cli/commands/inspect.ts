import { quote } from '../../base/errors.js';
import { isList, isRecord } from '../../base/validation.js';
import { Estimator } from '../../ml/stage/estimator.js';
import { Stage } from '../../ml/stage/stage.js';
import { command } from '../arguments.js';
import { trainingFields } from '../conform.js';
import { alignColumns, counted, indented, rounded, truncate, withCommas } from '../layout.js';
import { type AnyStage, loadStage, MODEL_FLAGS, stagesOf } from '../models.js';

const MAX_TEXT_WIDTH = 200;
/** A list is cut short once its text is this long. */
const LIST_WIDTH = 60;
const MAX_DEPTH = 3;
const MAX_INPUTS = 40;

/** A model may hold millions of values, so this reads only those that it shows. */
function abridged(value: unknown, depth = 0): string {
  if (typeof value === 'number') return rounded(value);
  if (typeof value === 'string')
    return depth > 0 ? quote(value) : truncate(JSON.stringify(value), MAX_TEXT_WIDTH);
  if (value instanceof Stage) return value.kind.name;
  if (!isList(value) && !isRecord(value)) return String(value);
  if (depth === MAX_DEPTH) return '…';
  const keys = isList(value) ? undefined : Object.keys(value);
  const items = isList(value) ? value : Object.values(value);
  const shown: string[] = [];
  while (shown.length < items.length && shown.join(', ').length < LIST_WIDTH)
    shown.push((keys ? `${keys[shown.length]}: ` : '') + abridged(items[shown.length], depth + 1));
  if (shown.length < items.length) shown.push(`… ${withCommas(items.length - shown.length)} more`);
  return keys ? `{${shown.join(', ')}}` : `[${shown.join(', ')}]`;
}

function stageLines(stage: AnyStage, position: number): string[] {
  const rows = (values: unknown, prefix: string): string[][] =>
    Object.entries(values ?? {}).map(([name, value]) => [prefix + name, abridged(value)]);
  const details = alignColumns([...rows(stage.settings, ''), ...rows(stage.state().learnt, 'learnt ')]);
  return ['', `${position + 1}. ${stage.kind.name}`, ...indented(details, 3)];
}

function inputLines(model: AnyStage): string[] {
  const fields = trainingFields(model);
  if (fields.length === 0) return [];
  const rows = fields
    .slice(0, MAX_INPUTS)
    .map(({ name, type, firstSize }) => [name, firstSize === undefined ? type : `${type} of ${firstSize}`]);
  const rest = fields.length > MAX_INPUTS ? [`… ${withCommas(fields.length - MAX_INPUTS)} more`] : [];
  return ['', 'It was fitted on these columns:', ...indented([...alignColumns(rows), ...rest], 3)];
}

export const inspect = command({
  summary: "Show a model's inputs, and each stage's parameters and learnt values.",
  operands: ['MODEL'],
  details: 'Long lists are cut short. For every value, run: cinderml convert MODEL -',
  flags: MODEL_FLAGS,
  async run([path], flags, { terminal }) {
    const model = await loadStage(path, terminal, flags);
    const stages = stagesOf(model);
    const state = stages.some((stage) => stage instanceof Estimator) ? ', not fitted' : '';
    await terminal.print([
      model.kind.name + (stages[0] === model ? '' : ` of ${counted(stages.length, 'stage')}`) + state,
      ...inputLines(model),
      ...stages.flatMap(stageLines),
    ]);
  },
});
