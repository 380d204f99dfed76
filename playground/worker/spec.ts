// A spec is a pipeline written for editing, as the command line takes it: `{"stages": [{"class", "params"}]}`.
import { fromJSON } from 'cinderml';
import { flatten, type Stage } from './stages.js';

/** Whether a file that starts and ends so holds a spec or a saved stage, whose keys a tool may have sorted. */
export function isSpec(start: string, end: string): boolean {
  const json = start.replace(/^(\xef\xbb\xbf)?\s*/, '');
  const listsStages = /^(\{\s*"stages"\s*:\s*)?\[\s*\{\s*"class"\s*:\s*"\w+"\s*,\s*"params"/.test(json);
  return listsStages || (json.startsWith('{') && /"format"\s*:\s*"cinderml"/.test(start + end));
}

/** Reads a spec, its bare list of stages, or what `toJSON()` gives. */
export function readSpec(text: string): Stage {
  let json;
  try {
    json = JSON.parse(text);
  } catch (cause) {
    throw new Error(`This is not JSON. ${(cause as SyntaxError).message}`, { cause });
  }
  if (json?.format !== undefined) return fromJSON<Stage>(json);
  const stages = json?.stages ?? json;
  // A parameter beside "params" would be passed over, and leave the stage with its default.
  const isStage = (stage: object): boolean =>
    Object.keys(stage ?? {}).every((key) => /^(class|params|uid|learnt|inputs|format|version)$/.test(key));
  if (!Array.isArray(stages) || !stages.every(isStage))
    throw new Error('A spec has the form {"stages": [{"class": "Imputer", "params": {…}}, …]}.');
  return fromJSON<Stage>({ format: 'cinderml', version: 1, class: 'Pipeline', params: { stages } });
}

function stageText(stage: Stage): string {
  const { class: name, params, learnt } = stage.toJSON();
  const inline = (value: unknown): string =>
    Array.isArray(value) ? `[${value.map(inline).join(', ')}]` : JSON.stringify(value);
  const lines = Object.entries(params as object).map(([key, value]) => `    "${key}": ${inline(value)}`);
  const fitted = learnt === undefined ? '' : `, "learnt": ${JSON.stringify(learnt)}`;
  return `  {"class": "${name}", "params": {\n${lines.join(',\n')}\n  }${fitted}}`;
}

export function specOf(pipeline: Stage): string {
  return `{"stages": [\n${flatten(pipeline).map(stageText).join(',\n')}\n]}`;
}
