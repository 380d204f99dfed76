import { type DataFrame, type Progress, suggestPipeline, type Transformer } from 'cinderml';
import type { ChartOptions } from 'cinderml/plot';
import { columnChart, projectionCharts, tableCharts } from './charts.js';
import { type ModelFormat, modelFile, type TableFormat, tableFile } from './downloads.js';
import { contentOf } from './open.js';
import { type Profile, profile } from './profile.js';
import { type Rows, rowsOf, type Window } from './rows.js';
import { readSpec, specOf } from './spec.js';
import { finalColumns, type Outline, outline } from './stages.js';

export type Opened =
  | { kind: 'table'; rows: number; dtypes: [string, string][] }
  | { kind: 'model'; outline: Outline; note?: string }
  | { kind: 'spec'; spec: string };

export interface Timed<T> {
  value: T;
  milliseconds: number;
}

/** Which columns to show: what the model ends with, all that it gives, or the file's own. */
export type View = 'outputs' | 'all' | 'input';

async function timed<T>(work: () => T | Promise<T>): Promise<Timed<T>> {
  const start = performance.now();
  const value = await work();
  return { value, milliseconds: performance.now() - start };
}

function opened<T>(value: T | undefined): T {
  if (value === undefined) throw new Error('Open a table first.');
  return value;
}

/** All that the page can ask for. The tables stay here. */
export class Session {
  #table: DataFrame | undefined;
  #model: Transformer | undefined;
  #result: { table: DataFrame; outputs: string[]; label?: string } | undefined;
  readonly #onProgress: (progress: Progress) => void;

  constructor(onProgress: (progress: Progress) => void) {
    this.#onProgress = onProgress;
  }

  /** A file that cannot be read changes nothing. */
  async open(file: File): Promise<Timed<Opened>> {
    const { value: content, milliseconds } = await timed(() => contentOf(file));
    if ('table' in content) {
      const table = (this.#table = content.table);
      return { value: { kind: 'table', rows: table.count(), dtypes: table.dtypes }, milliseconds };
    }
    const { stage, note } = content;
    if ('fit' in stage) return { value: { kind: 'spec', spec: specOf(stage) }, milliseconds };
    const value = { kind: 'model', outline: outline(stage), note } as const;
    this.#model = stage;
    return { value, milliseconds };
  }

  profile(): Promise<Timed<Profile>> {
    return timed(() => profile(opened(this.#table)));
  }

  suggest(label: string | undefined): string {
    return specOf(suggestPipeline(opened(this.#table), { label }));
  }

  async fit(spec: string): Promise<Timed<Outline>> {
    this.#result = undefined;
    const stage = readSpec(spec);
    const { value: model, milliseconds } = await timed(() =>
      'fit' in stage ? stage.fit(opened(this.#table), { onProgress: this.#onProgress }) : stage,
    );
    this.#model = model;
    return { value: outline(model), milliseconds };
  }

  /** Gives the number of rows that come out. */
  async transform(label: string | undefined): Promise<Timed<number>> {
    this.#result = undefined;
    const { value: table, milliseconds } = await timed(() =>
      opened(this.#model).transform(opened(this.#table)),
    );
    const outputs = finalColumns(outline(opened(this.#model)), opened(this.#table).columns, table.columns);
    const known = [label, 'prediction'].find((name) => table.columns.includes(name!));
    this.#result = { table, outputs, label: known };
    return { value: table.count(), milliseconds };
  }

  rows(view: View, window: Window): Rows {
    return rowsOf(this.#view(view), window);
  }

  inputCharts(column: string | undefined, size: ChartOptions): string[] {
    const chosen = column === undefined ? [] : [columnChart(opened(this.#table), column, size)];
    return [...chosen, ...tableCharts(opened(this.#table), column, size)];
  }

  resultCharts(size: ChartOptions): string[] {
    const { table, label } = opened(this.#result);
    const vectors = table.dtypes.flatMap(([name, type]) => (type === 'vector' ? [name] : []));
    const features = vectors.filter((name) => !/^(rawPrediction|probability)$/.test(name)).at(-1);
    return features === undefined ? [] : projectionCharts(table, features, label, size);
  }

  tableFile(view: View, format: TableFormat): Blob {
    return tableFile(this.#view(view), format);
  }

  modelFile(format: ModelFormat): Promise<Blob> {
    return modelFile(opened(this.#model), format);
  }

  #view(view: View): DataFrame {
    if (view === 'input') return opened(this.#table);
    const { table, outputs, label } = opened(this.#result);
    return view === 'all' ? table : table.select([...new Set([label ?? [], outputs].flat())]);
  }
}
