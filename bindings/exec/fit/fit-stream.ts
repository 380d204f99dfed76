import { CinderError, type ErrorCode, quote } from '../../base/errors.js';
import type { Plannable } from '../../plan/planner.js';
import type { PlanSource } from '../../plan/source.js';
import type { Abort } from '../stream/abort.js';
import { type Batch, BatchReader, fromRow, type OpenBatches } from '../stream/batch-reader.js';
import { StreamSchema, type TypeChange } from '../stream/stream-schema.js';
import { runPlan } from '../table/run-plan.js';
import { Fit, Pass, type Reporter, type StreamPosition } from './fit.js';
import type { Trainable } from './learner.js';

/** Row objects may lack a key at first. After so many rows it is more likely misspelt. */
const ROWS_TO_SHOW_KEYS = 100_000;

function otherRows(pass: number, difference: string): CinderError {
  const reason = `Pass ${pass} over the batches gave ${difference}. The function must give the same rows from their start on each call, so open the file or call the generator inside it.`;
  return new CinderError('INVALID_ARGUMENT', reason);
}

/** Feeds the fit driver from a stream. The first pass also finds the columns' types and the number of rows. */
export class StreamFit<Model extends Plannable> {
  readonly schema = new StreamSchema();
  private fit: Fit<Model>;
  private position: StreamPosition = { pass: 0, rows: 0 };
  private total = 0;
  /** Whether the latest pass was planned from the list of all columns, so that a new one would change it. */
  private listsColumns = false;

  constructor(
    private readonly stages: readonly (Model | Trainable<Model>)[],
    private readonly open: OpenBatches,
    private readonly abort: Abort,
    private readonly report: Reporter,
  ) {
    if (typeof open !== 'function') {
      const reason = `fitStream may read the rows more than once, so it takes a function that opens them, as in fitStream(() => batches), and not ${quote(open)}.`;
      throw new CinderError('INVALID_ARGUMENT', reason);
    }
    this.fit = this.#newFit();
  }

  async run(): Promise<Model[]> {
    await this.#firstPass();
    while (!this.fit.isFinished) {
      const pass = this.#nextPass();
      if (pass.jobs.length > 0) await this.#laterPass(pass);
    }
    return this.fit.models;
  }

  #newFit(): Fit<Model> {
    const { schema } = this;
    const listColumns = (): string[] => ((this.listsColumns = true), schema.names);
    const source: PlanSource = {
      get names() {
        return listColumns();
      },
      has: (name) => schema.has(name),
      field: (name) => schema.field(name),
      sample: (name) => schema.sample(name),
    };
    return new Fit<Model>(this.stages, source, false, (stage, fraction) =>
      this.report(stage, fraction, this.position),
    );
  }

  #nextPass(): Pass {
    this.listsColumns = false;
    return this.fit.nextPass();
  }

  #invalidates({ from, to }: TypeChange, pass: Pass): boolean {
    if (!from) return this.listsColumns;
    return pass.dependencies.has(to.name) && (from.type !== to.type || from.firstSize !== to.firstSize);
  }

  /** If a type turns out wider than it was taken to be, the rest of the pass only looks for other such types. */
  async #firstPass(): Promise<void> {
    let pass = undefined as Pass | undefined;
    let isInvalidated = false;
    let awaitsKeys = false;
    await this.#read((batch) => {
      const changes = this.schema.update(batch);
      if (!pass && !isInvalidated && batch.table.rowCount > 0) {
        const planned = this.#planEarly(batch.isRows);
        if (planned instanceof Pass) pass = planned;
        else [isInvalidated, awaitsKeys] = [true, planned === 'MISSING_COLUMN'];
      } else if (awaitsKeys && batch.firstRow >= ROWS_TO_SHOW_KEYS) {
        awaitsKeys = false;
        this.fit = this.#newFit();
        this.#planEarly(false);
      } else isInvalidated ||= changes.some((change) => pass && this.#invalidates(change, pass));
      if (pass) this.#feed(pass, isInvalidated ? undefined : batch);
    });
    this.total = this.position.rows;
    if (this.schema.names.length === 0)
      throw new CinderError('EMPTY_INPUT', 'There are no rows to fit on: the stream is empty.');
    if (isInvalidated) this.fit = this.#newFit();
    else pass?.end();
  }

  /** The pass, or the code of an error that later rows may cure by showing a key or the type of a null column. */
  #planEarly(mayGainKeys: boolean): Pass | ErrorCode {
    try {
      return this.#nextPass();
    } catch (error) {
      if (!(error instanceof CinderError)) throw error;
      const { code } = error;
      const readsNulls = this.fit.planner.fieldsRead.some(({ name }) => this.schema.allNull.has(name));
      if (code === 'MISSING_COLUMN' ? mayGainKeys : code !== 'DUPLICATE_COLUMN' && readsNulls) return code;
      throw error;
    }
  }

  async #laterPass(pass: Pass): Promise<void> {
    const { schema, total } = this;
    const count = this.position.pass + 1;
    schema.check(pass.plan.inputs);
    const isWhole = await this.#read((batch) => {
      const change = schema.update(batch).find((each) => this.#invalidates(each, pass));
      if (change)
        throw otherRows(count, `the column ${quote(change.to.name)} as a new type, ${change.to.type}`);
      if (this.position.rows > total) throw otherRows(count, `more rows than the ${total} of the first`);
      this.#feed(pass, batch);
      return pass.jobs.every((job) => job.isDone);
    });
    if (isWhole && this.position.rows < total)
      throw otherRows(count, `${this.position.rows} rows, but the first gave ${total}`);
    pass.end();
  }

  #feed({ plan, jobs }: Pass, batch: Batch | undefined): void {
    this.schema.check(plan.inputs);
    if (batch) fromRow(batch.firstRow, () => runPlan(plan, this.schema.conform(batch, plan.inputs)));
    for (const job of jobs) job.reportPass(this.total && this.position.rows / (this.total + 1));
  }

  /** Makes a pass, until `visit` gives true. Tells whether it came to the end. */
  async #read(visit: (batch: Batch) => boolean | void): Promise<boolean> {
    this.abort.check();
    this.position = { pass: this.position.pass + 1, rows: 0 };
    const opening = (async () => new BatchReader(await this.open()))();
    let reader: BatchReader | undefined;
    try {
      reader = await this.abort.during(opening);
      for (let batch; (batch = await this.abort.during(reader.next()));) {
        this.position.rows = reader.rows;
        if (visit(batch)) return false;
      }
      return true;
    } finally {
      if (reader) await reader.close();
      else opening.then((late) => late.close()).catch(() => {});
    }
  }
}
