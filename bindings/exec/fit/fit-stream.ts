import { CinderError, type ErrorCode } from '../../base/cinder-error.js';
import { quote } from '../../base/messages.js';
import type { Report, StreamFitOptions } from '../../ml/stage/estimator.js';
import type { Transformer } from '../../ml/stage/transformer.js';
import type { Plan } from '../../plan/plan.js';
import { Abort } from '../stream/abort.js';
import { type Batch, BatchReader, fromRow, type OpenBatches } from '../stream/batch-reader.js';
import { type Change, StreamSchema } from '../stream/stream-schema.js';
import { runRows } from '../table/run-table.js';
import type { Fitting, Job, Pass } from './fitting.js';
import { PassPlanner } from './pass-planner.js';

/** Row objects may lack a key at first. After so many rows it is more likely misspelt. */
const ROWS_TO_SHOW_KEYS = 100_000;

/** The jobs that share a pass, and the one plan that feeds them. */
class Round implements Pass {
  readonly planner: PassPlanner;
  readonly jobs: Job[] = [];
  plan: Plan = { inputs: [], steps: [], outputs: [] };
  private readonly reliedOn = new Set<string>();
  private listsColumns = false;

  constructor(schema: StreamSchema) {
    const list = (): string[] => {
      this.listsColumns = true;
      return schema.names;
    };
    this.planner = new PassPlanner({
      get names() {
        return list();
      },
      has: (name) => schema.has(name),
      field: (name) => schema.field(name),
    });
  }

  enlist(job: Job): void {
    this.jobs.push(job);
    // Ending the plan here leaves out the filters that follow the last job.
    this.plan = this.planner.finish([]);
    for (const { name } of this.plan.inputs) this.reliedOn.add(name);
  }

  relyOnTypes(): void {
    for (const { name } of this.planner.fieldsRead) this.reliedOn.add(name);
  }

  isSpoiltBy({ from, to }: Change): boolean {
    if (!from) return this.listsColumns;
    return this.reliedOn.has(to.name) && (from.type !== to.type || from.firstSize !== to.firstSize);
  }
}

function otherRows(pass: number, difference: string): CinderError {
  const reason = `Pass ${pass} over the batches gave ${difference}. The function must give the same rows from their start on each call, so open the file or call the generator inside it.`;
  return new CinderError('INVALID_ARGUMENT', reason);
}

/** @internal One fit on a stream. Its first pass also finds the columns' types and the number of rows. */
export class StreamFit {
  private readonly schema = new StreamSchema();
  private readonly abort: Abort;
  private fitting: Fitting;
  private position = { pass: 0, rows: 0 };
  private total = 0;

  constructor(
    private readonly open: OpenBatches,
    private readonly start: (reporter: (stage: string) => Report) => Fitting,
    private readonly options: StreamFitOptions,
  ) {
    if (typeof open !== 'function') {
      const reason = `fitStream may read the rows more than once, so it takes a function that opens them, as in fitStream(() => batches), and not ${quote(open)}.`;
      throw new CinderError('INVALID_ARGUMENT', reason);
    }
    this.abort = new Abort(options.signal);
    this.fitting = this.restart();
  }

  async run(): Promise<Transformer> {
    await this.firstPass();
    for (;;) {
      const round = new Round(this.schema);
      this.fitting.join(round);
      if (round.jobs.length === 0) return this.fitting.result(this.schema);
      await this.laterPass(round);
    }
  }

  private restart(): Fitting {
    return this.start((stage) => (fraction) => {
      this.options.onProgress?.({ stage, fraction, ...this.position });
      this.abort.check(stage);
    });
  }

  /** If a type turns out wider than it was taken to be, the rest of the pass only looks for other such types. */
  private async firstPass(): Promise<void> {
    let round = undefined as Round | undefined;
    let isSpoilt = false;
    let awaitsKeys = false;
    await this.read((batch) => {
      const changes = this.schema.note(batch);
      if (!round && batch.table.rowCount > 0) {
        round = new Round(this.schema);
        const refusal = this.joinEarly(round, this.fitting, batch.isRows);
        [isSpoilt, awaitsKeys] = [refusal !== undefined, refusal === 'MISSING_COLUMN'];
      } else if (awaitsKeys && batch.firstRow >= ROWS_TO_SHOW_KEYS) {
        awaitsKeys = false;
        this.joinEarly(new Round(this.schema), this.restart(), false);
      } else isSpoilt ||= changes.some((change) => round?.isSpoiltBy(change));
      if (round) this.feed(round, isSpoilt ? undefined : batch);
    });
    this.total = this.position.rows;
    if (this.schema.names.length === 0)
      throw new CinderError('EMPTY_INPUT', 'There are no rows to fit on: the stream is empty.');
    if (isSpoilt) this.fitting = this.restart();
    else round?.jobs.forEach((job) => job.end());
  }

  /** Gives the code of an error that later rows may cure, by showing a key or the type of a null column. */
  private joinEarly(round: Round, fitting: Fitting, mayGainKeys: boolean): ErrorCode | undefined {
    try {
      return void fitting.join(round);
    } catch (error) {
      const code = error instanceof CinderError ? error.code : undefined;
      const readsBlank = round.planner.fieldsRead.some(({ name }) => this.schema.blank.has(name));
      if (code === 'MISSING_COLUMN' ? mayGainKeys : code && code !== 'DUPLICATE_COLUMN' && readsBlank)
        return code;
      throw error;
    }
  }

  private async laterPass(round: Round): Promise<void> {
    const { schema, total } = this;
    const pass = this.position.pass + 1;
    this.schema.check(round.plan.inputs);
    const isWhole = await this.read((batch) => {
      const change = schema.note(batch).find((each) => round.isSpoiltBy(each));
      if (change)
        throw otherRows(pass, `the column ${quote(change.to.name)} as a new type, ${change.to.type}`);
      if (this.position.rows > total) throw otherRows(pass, `more rows than the ${total} of the first`);
      this.feed(round, batch);
      return round.jobs.every((job) => job.isSatisfied());
    });
    if (isWhole && this.position.rows < total)
      throw otherRows(pass, `${this.position.rows} rows, but the first gave ${total}`);
    for (const job of round.jobs) job.end();
  }

  private feed({ plan, jobs }: Round, batch: Batch | undefined): void {
    this.schema.check(plan.inputs);
    if (batch) fromRow(batch.firstRow, () => runRows(plan, this.schema.conform(batch, plan.inputs)));
    for (const job of jobs) job.report(this.total && this.position.rows / (this.total + 1));
  }

  /** Makes a pass, until `visit` gives true. Tells whether it came to the end. */
  private async read(visit: (batch: Batch) => boolean | void): Promise<boolean> {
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
