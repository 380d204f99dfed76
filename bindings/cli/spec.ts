// A SPEC is a pipeline written for editing: `{stages: [{class, params}]}`, or just the list.
import { CinderError, quote, suggest } from '../base/errors.js';
import { isRecord } from '../base/validation.js';
import type { Json } from '../ml/stage/json-values.js';
import type { Pipeline } from '../ml/stage/pipeline.js';
import { FORMAT_VERSION } from '../ml/stage/stage.js';

const LINE_WIDTH = 100;
const STAGE_KEYS = ['class', 'params', 'uid', 'learnt', 'inputs', 'format', 'version'];

function checkStage(stage: unknown, position: number): void {
  const invalid = (reason: string): CinderError =>
    new CinderError('INVALID_MODEL', `Stage ${position + 1} ${reason}`);
  if (!isRecord(stage) || stage.class === undefined)
    throw invalid('must be an object such as {"class": "Imputer", "params": {…}}.');
  // A key that was ignored would leave the stage with its defaults.
  const unknown = Object.keys(stage).find((key) => !STAGE_KEYS.includes(key));
  if (unknown !== undefined)
    throw invalid(
      `has the key ${quote(unknown)}. ${suggest(unknown, ['class', 'params'])} Parameters go inside "params".`,
    );
}

/** A SPEC in the form that `fromJSON` reads. Anything else is given back as it is. */
export function specToSaved(json: unknown): unknown {
  const stages = isRecord(json) && json.class === undefined ? json.stages : json;
  if (!Array.isArray(stages)) return json;
  stages.forEach(checkStage);
  return { format: 'cinderml', version: FORMAT_VERSION, class: 'Pipeline', params: { stages } };
}

/** Joins items with commas, starting a new line where one is full. */
function wrapped(items: readonly string[], indent: string): string[] {
  const lines = [indent + items[0]];
  for (const item of items.slice(1)) {
    const last = lines.pop()!;
    if (last.length + item.length + 3 <= LINE_WIDTH) lines.push(`${last}, ${item}`);
    else lines.push(`${last},`, indent + item);
  }
  return lines;
}

const inline = (value: Json): string =>
  Array.isArray(value) ? `[${value.map(inline).join(', ')}]` : JSON.stringify(value);

function paramText([name, value]: [string, Json]): string {
  const start = `    "${name}": `;
  const line = start + inline(value);
  if (line.length < LINE_WIDTH || !Array.isArray(value)) return line;
  return [`${start}[`, ...wrapped(value.map(inline), '      '), '    ]'].join('\n');
}

/** A line for each stage, or for each parameter where that would be long. */
export function specLines({ stages }: Pipeline): string[] {
  const texts = stages.map((stage) => {
    const saved = stage.toJSON();
    const params = Object.entries(saved.params as Record<string, Json>);
    const start = `  {"class": "${saved.class}", "params": {`;
    const line = `${start}${params.map(([name, value]) => `"${name}": ${inline(value)}`).join(', ')}}}`;
    return line.length < LINE_WIDTH ? line : `${start}\n${params.map(paramText).join(',\n')}\n  }}`;
  });
  return `{"stages": [\n${texts.join(',\n')}\n]}`.split('\n');
}
