// What a pipeline reads and makes, from its saved form.
import type { Estimator, Transformer } from 'cinderml';

export type Stage = Transformer | Estimator;

export interface StageOutline {
  name: string;
  inputs: string[];
  outputs: string[];
  /** Its other parameters that are set, each as text. */
  settings: [string, string][];
}

export interface Outline {
  stages: StageOutline[];
  /** The columns that a table must have. A model that Spark saved does not know their types. */
  needs: { name: string; type?: string }[];
  /** Whether SQL or a formula may read columns that `needs` lacks. */
  needsMore: boolean;
}

const INPUTS = ['inputCols', 'inputCol', 'featuresCol'];
const OUTPUTS = ['outputCols', 'outputCol', 'predictionCol', 'probabilityCol', 'rawPredictionCol'];
const LONGEST_SETTING = 80;
/** `AS name` in SQL, but not the type in a cast. */
const ALIAS = /\bAS\s+(?:`((?:[^`]|``)+)`|([\p{L}\p{N}_]+))(?=\s*(?:,|$|FROM\b))/giu;

export function flatten(stage: Stage): Stage[] {
  return 'stages' in stage ? (stage.stages as Stage[]).flatMap(flatten) : [stage];
}

/** A parameter's value or default, if the stage has either. */
function valueOf(stage: Stage, param: string): unknown {
  try {
    return Reflect.get(stage, `get${param[0].toUpperCase()}${param.slice(1)}`)?.call(stage);
  } catch {
    return undefined;
  }
}

function outlineStage(stage: Stage): StageOutline {
  const saved = stage.toJSON();
  const params = saved.params as Record<string, unknown>;
  const columns = (names: string[]): string[] =>
    names.flatMap((name) => (valueOf(stage, name) || []) as string | string[]);
  const [inputs, outputs] = [columns(INPUTS), columns(OUTPUTS)];
  const settings = Object.entries(params)
    .filter(([name]) => !INPUTS.includes(name) && !OUTPUTS.includes(name))
    .map(([name, value]): [string, string] => {
      const text =
        typeof value === 'string' ? value : JSON.stringify(value).replace(/\{"\$\w+":"(.*?)"\}/g, '$1');
      return [name, text.length > LONGEST_SETTING ? `${text.slice(0, LONGEST_SETTING)}…` : text];
    });
  if (typeof params.statement === 'string') {
    const aliases = Array.from(
      params.statement.matchAll(ALIAS),
      ([, quoted, plain]) => plain ?? quoted.replaceAll('``', '`'),
    );
    return { name: saved.class, inputs: [], outputs: aliases, settings };
  }
  // A formula's featuresCol is what it makes.
  if ('formula' in params) return { name: saved.class, inputs: [], outputs: inputs, settings };
  // A stage that takes several columns still has a default name for a single output.
  const named = 'outputCols' in params ? columns(['outputCols']) : outputs;
  return { name: saved.class, inputs, outputs: named.length > 0 ? named : inputs, settings };
}

function unmetInputs(stages: StageOutline[]): Outline['needs'] {
  const [made, needed] = [new Set<string>(), new Set<string>()];
  for (const { inputs, outputs } of stages) {
    for (const name of inputs) if (!made.has(name)) needed.add(name);
    for (const name of outputs) made.add(name);
  }
  return Array.from(needed, (name) => ({ name }));
}

export function outline(pipeline: Stage): Outline {
  const stages = flatten(pipeline).map(outlineStage);
  const fittedOn = pipeline.toJSON().inputs as Outline['needs'] | undefined;
  if (fittedOn)
    return { stages, needs: fittedOn.map(({ name, type }) => ({ name, type })), needsMore: false };
  return { stages, needs: unmetInputs(stages), needsMore: stages.some(({ inputs }) => inputs.length === 0) };
}

/** The columns of a result that are new or replaced and that no later stage reads, the last stage's first. */
export function finalColumns({ stages }: Outline, before: string[], after: string[]): string[] {
  const [old, present] = [new Set(before), new Set(after)];
  const final = new Set(after.filter((name) => !old.has(name)));
  for (const { inputs, outputs } of stages) {
    for (const name of inputs) final.delete(name);
    for (const name of outputs) if (present.has(name)) final.add(name);
  }
  const last = stages.at(-1)?.outputs.filter((name) => final.has(name)) ?? [];
  return final.size > 0 ? [...new Set([...last, ...final])] : after;
}
