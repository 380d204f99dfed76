// The one fit driver. It plans passes over rows that can be replayed, until every estimator has its model.
import { within } from '../../base/errors.js';
import type { Column } from '../../columns/column.js';
import type { Table } from '../../columns/table.js';
import type { Plannable, Planner } from '../../plan/planner.js';
import type { PlanSource } from '../../plan/source.js';
import { placeOf, type Plan } from '../../plan/step.js';
import type { Accumulator } from '../../stats/accumulator.js';
import type { Field } from '../../types/field.js';
import { runPlan, type StepResults } from '../table/run-plan.js';
import { resultTable, tablePlan } from '../table/run-table.js';
import type { Learner, Trainable } from './learner.js';
import { LookAheadPlanner } from './look-ahead-planner.js';

export interface StreamPosition {
  /** Which reading of the stream this is, counted from 1. */
  pass: number;
  /** How many rows this pass has read. In the first their total is not known, so `fraction` stays at 0. */
  rows: number;
}

/** Reports how much of a stage's fit is done, and throws if the fit has been aborted. */
export type Reporter = (stage: string, fraction: number, position?: StreamPosition) => void;

/** One estimator's fit. It waits until a pass can give it its inputs, and learns until it has a model. */
class Job<Model extends Plannable> {
  model?: Model;
  private learner?: Learner<Model>;
  private passes = 0;
  private fraction = 0;

  constructor(
    private readonly estimator: Trainable<Model>,
    private readonly isInMemory: boolean,
    private readonly reporter: Reporter,
  ) {}

  /** Joins the pass if it can, and plans its model or what stands for that. */
  plan(planner: LookAheadPlanner, pass: Pass): void {
    const { name, resolvesNames } = this.estimator;
    if (!this.model) planner.withStage(name, [], () => this.#planLearning(planner, pass), resolvesNames);
    this.model?.buildPlan(planner);
  }

  get isDone(): boolean {
    return this.learner!.accumulator.isDone?.() ?? false;
  }

  /** `share` is how much of the pass is done, or 0 if that is not known. */
  reportPass(share: number): void {
    this.#report(this.passes === 0 ? share * (this.learner!.firstPassShare ?? 1) : 0);
  }

  endPass(): void {
    const { inputs, accumulator } = this.learner!;
    this.passes++;
    within(placeOf({ stage: this.estimator.name, inputs }), () => {
      if (!accumulator.endPass?.()) this.model = accumulator.finish();
    });
    if (!this.model) return;
    this.learner = undefined;
    this.#report(1);
  }

  #planLearning(planner: LookAheadPlanner, pass: Pass): void {
    const { isInMemory } = this;
    // Each planner has fields of its own, so a learner that goes on takes its inputs from a new one.
    const fresh = this.estimator.learn(planner, { isInMemory, report: (fraction) => this.#report(fraction) });
    if (!fresh.replacesColumns) for (const name of fresh.outputs) planner.checkFree(name);
    if (isInMemory) this.#report(0);
    const needsRows = fresh.inputs.length > 0;
    if (needsRows ? planner.canCompute(fresh.inputs) : !planner.readsPlaceholder) {
      const { accumulator } = (this.learner ??= fresh);
      if (needsRows) pass.feed(this, fresh.inputs, accumulator);
      else {
        pass.dependOn(planner.fieldsRead);
        this.endPass();
      }
    }
    if (!this.model && !isInMemory) planner.transformSchema(fresh);
  }

  #report(fraction: number): void {
    this.reporter(this.estimator.name, (this.fraction = Math.max(this.fraction, fraction)));
  }
}

/** One reading of the rows: the jobs that share it, and the one plan that feeds them. */
export class Pass {
  readonly jobs: Job<Plannable>[] = [];
  /** The source's columns whose types bear on what is learnt. */
  readonly dependencies = new Set<string>();
  private readonly sinks: Field[] = [];
  private fullPlan?: Plan;

  constructor(private readonly planner: Planner) {}

  /** Ends at the last job, so later filters are not run. */
  get plan(): Plan {
    return this.fullPlan ?? { inputs: [], steps: [], outputs: [] };
  }

  /** Plans a step that shows an accumulator these columns of the rows that come this far. */
  feed(job: Job<Plannable>, inputs: readonly Field[], accumulator: Accumulator<Column[], unknown>): void {
    const column = (columns: Column[]): Column => (accumulator.add(columns), columns[0]);
    this.sinks.push(this.planner.derive(inputs, inputs[0], { row: ([cell]) => cell, column }));
    this.jobs.push(job);
    this.fullPlan = { ...this.planner.planFor(this.sinks), outputs: [] };
    this.dependOn(this.fullPlan.inputs);
  }

  dependOn(fields: readonly Field[]): void {
    for (const { name } of fields) this.dependencies.add(name);
  }

  end(): void {
    for (const job of this.jobs) job.endPass();
  }
}

/**
 * Fits stages in order. Reading a stream is costly, so each of its passes looks ahead for every estimator that can
 * learn in it. A table's columns are kept from pass to pass, so each estimator takes a pass of its own.
 */
export class Fit<Model extends Plannable> {
  planner: LookAheadPlanner;
  private readonly parts: (Job<Model> | Model)[];
  /** How many of the parts `planner` has. */
  private planned = 0;

  constructor(
    stages: readonly (Model | Trainable<Model>)[],
    private readonly source: PlanSource,
    private readonly isInMemory: boolean,
    reporter: Reporter,
  ) {
    this.planner = new LookAheadPlanner(source);
    this.parts = stages.map((stage) => ('learn' in stage ? new Job(stage, isInMemory, reporter) : stage));
  }

  get isFinished(): boolean {
    return this.parts.every((part) => !(part instanceof Job) || part.model);
  }

  /** Every stage as it is to be applied, once the fit has finished. */
  get models(): Model[] {
    return this.parts.map((part) => (part instanceof Job ? part.model! : part));
  }

  nextPass(): Pass {
    if (!this.isInMemory) [this.planner, this.planned] = [new LookAheadPlanner(this.source), 0];
    const { planner, parts } = this;
    const pass = new Pass(planner);
    for (; this.planned < parts.length; this.planned++) {
      const part = parts[this.planned];
      planner.attempt(() => (part instanceof Job ? part.plan(planner, pass) : part.buildPlan(planner)));
      if (this.isInMemory && pass.jobs.length > 0) break;
    }
    return pass;
  }
}

export interface TableFit<Model> {
  readonly models: Model[];
  /** The table after every stage. What the fit has computed already is not computed again. */
  transform(select: readonly string[] | undefined): Table;
}

/** Fits on a table, which is a stream of one batch. Only the columns that an estimator needs are computed. */
export function fitTable<Model extends Plannable>(
  stages: readonly (Model | Trainable<Model>)[],
  table: Table,
  reporter: Reporter,
): TableFit<Model> {
  const fit = new Fit<Model>(stages, table, true, reporter);
  const results: StepResults = new Map();
  while (!fit.isFinished) {
    const pass = fit.nextPass();
    runPlan(pass.plan, table, { results });
    pass.end();
  }
  return {
    models: fit.models,
    transform(select) {
      fit.nextPass();
      const plan = tablePlan(fit.planner, select);
      return resultTable(plan, runPlan(plan, table, { results }));
    },
  };
}
