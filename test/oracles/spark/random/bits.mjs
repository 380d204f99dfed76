// Loads a pipeline that Spark fitted, and counts for each class the numbers that have Spark's bits.
import * as cinderml from 'cinderml';
import { readSparkModel } from 'cinderml/node';
import { assertSame } from '../../../support/compare.js';
import { makersFor, plainTable } from '../../../support/plain-form.js';
import { OTHER_BITS, OTHER_VALUES } from './differences.mjs';
import { cellsOf, isSame } from './judge.mjs';
import { inputsOf } from './pipelines.mjs';

const { frameOf } = makersFor(cinderml);

const KINDS = ['bit for bit', 'within tolerance', 'a zero stored otherwise', 'after an inexact input'];
const [EXACT, CLOSE, STORAGE, AFTER] = KINDS;

/** A cell's values by position, with none for a slot that is not stored. */
function partsOf(cell) {
  if (cell?.indices) return new Map(cell.indices.map((slot, i) => [slot, cell.values[i]]));
  return new Map([cell].flat(Infinity).entries());
}

/** Pairs of our value and Spark's. */
function pairsOf(here, there) {
  const [ours, theirs] = [partsOf(here), partsOf(there)];
  return [...new Set([...ours.keys(), ...theirs.keys()])].map((at) => [ours.get(at), theirs.get(at)]);
}

const isExact = ([here = 0, there = 0]) => Object.is(here, there);

/** A 0 that only one side stores has met a negative or an infinite factor, or NaN. */
const isStoredOtherwise = (pair) =>
  pair.includes(undefined) && pair.some((value) => Object.is(value, -0) || Number.isNaN(value));

/** Each stage's class, parameters and model, with the columns that it adds. */
function stagesOf(described, { stages }, frame) {
  let before = frame.columns;
  return stages.map((model, i) => {
    const { columns } = new cinderml.PipelineModel({ stages: stages.slice(0, i + 1) }).transform(frame);
    const outputs = columns.filter((name) => !before.includes(name));
    before = columns;
    return { ...described[i], model, outputs };
  });
}

export class BitCounts {
  #byClass = new Map();
  #refusedScorings = 0;
  #warned = 0;

  /** Throws if a stage misses Spark's bits for no listed reason, although its inputs have them. */
  async count({ stages, scoring, input, apply = input, expect }, folder) {
    const sparks = expect.scored.table ?? expect.table;
    if (scoring.length === 0 || !expect.scored.table) this.#refusedScorings++;
    const codes = [];
    const model = await readSparkModel(folder, {
      schema: input.schema,
      onWarning: ({ code }) => codes.push(code),
    });
    const hasWarned = codes.includes('INEXACT_MATCH');
    this.#warned += Number(hasWarned);
    const frame = frameOf(apply);
    const ours = plainTable(model.transform(frame));
    assertSame(
      [ours.schema, ours.rows.length],
      [sparks.schema, sparks.rows.length],
      {},
      "the folder's table",
    );
    const names = ours.schema.map(([name]) => name);
    const cells = new Map(names.map((name) => [name, [cellsOf(ours, name), cellsOf(sparks, name)]]));
    for (const stage of stagesOf([...stages, ...scoring], model, frame)) {
      const inputs = inputsOf(stage.params).flatMap((name) => (cells.has(name) ? [cells.get(name)] : []));
      for (const output of stage.outputs.filter((name) => cells.has(name))) {
        const [here, there] = cells.get(output);
        here.forEach((cell, row) => {
          const isAfter = inputs.some(([a, b]) => !pairsOf(a[row], b[row]).every(isExact));
          const place = { ...stage, output, input: inputs[0]?.[1][row], here: cell, there: there[row] };
          this.#countCell(place, isAfter, hasWarned);
        });
      }
    }
  }

  #countCell(place, isAfter, hasWarned) {
    const { class: name, output, here, there } = place;
    const isListed = (rules) =>
      Object.values(rules).some(({ stage, holds }) => stage.test(name) && holds(place));
    const kindOf = (pair) => {
      const isClose = isSame(pair[0] ?? 0, pair[1] ?? 0);
      // A last bit may turn into another category only where reading the folder has warned of that.
      const isMiscoded = name === 'VectorIndexer' && Number.isInteger(pair[1] ?? 0) && !isClose && !hasWarned;
      if (isAfter && !isMiscoded) return AFTER;
      if (isExact(pair)) return EXACT;
      if (isStoredOtherwise(pair)) return STORAGE;
      if (isClose && isListed(OTHER_BITS)) return CLOSE;
      if (name === 'DCT' && isListed(OTHER_VALUES)) return undefined;
      throw new Error(`${name} from the folder gave ${pair[0]} in ${output}, where Spark gave ${pair[1]}`);
    };
    const counts = this.#byClass.get(name) ?? Object.fromEntries(KINDS.map((kind) => [kind, 0]));
    this.#byClass.set(name, counts);
    for (const kind of pairsOf(here, there).map(kindOf)) if (kind) counts[kind]++;
  }

  print() {
    console.log(
      `The values that Spark's folders gave. ${this.#refusedScorings} had no predictor, and ${this.#warned} warned.`,
    );
    console.table(Object.fromEntries([...this.#byClass].sort(([a], [b]) => a.localeCompare(b))));
  }
}
