import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CinderError, quote } from '../../base/errors.js';
import { SQLTransformer } from '../../ml/features/sql/sql-transformer.js';
import { withTempFile } from '../../node/files.js';
import { loadSparkIo } from '../../node/formats.js';
import { command } from '../arguments.js';
import { type AnyStage, loadPipeline, stagesOf } from '../models.js';
import type { Signals } from '../signals.js';
import { OVERWRITE_FLAG } from '../target.js';
import { UsageError } from '../usage-error.js';

/** Spark's own defaults read the names as data, every column as text, and a doubled quote wrongly. */
const CSV_OPTIONS = { header: 'true', inferSchema: 'true', escape: '"' };

const FORMAT_ENDINGS: readonly [RegExp, string][] = [
  [/^[ct]sv$/, 'csv'],
  [/^(jsonl?|ndjson)$/, 'json'],
  [/^(libsvm|svm)$/, 'libsvm'],
  [/^txt$/, 'text'],
  [/^orc$/, 'orc'],
];

function pairOf(flag: string, given: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(given) ?? [];
  if (!name) throw new UsageError(`${flag} takes NAME=VALUE, not ${quote(given)}.`);
  return [name, value];
}

/** The arguments of `spark.read`. */
function readerOf(data: string, named: string | undefined, given: readonly string[]): object {
  const ending = /\.(\w+?)(\.(gz|bz2|zstd?))?\/*$/.exec(data.toLowerCase())?.[1] ?? '';
  const format = named ?? FORMAT_ENDINGS.find(([pattern]) => pattern.test(ending))?.[1] ?? 'parquet';
  const defaults = format === 'csv' ? { ...CSV_OPTIONS, ...(ending === 'tsv' && { sep: '\t' }) } : {};
  const options = { ...defaults, ...Object.fromEntries(given.map((each) => pairOf('--option', each))) };
  return { data, format, options };
}

/** Whether the job must turn ANSI mode off, which Spark can do only for all stages at once. */
function needsAnsiOff(pipeline: AnyStage): boolean {
  const modes = new Set(
    stagesOf(pipeline).flatMap((stage) => (stage instanceof SQLTransformer ? stage.params.ansi : [])),
  );
  if (modes.size < 2) return modes.has(false);
  const reason = 'Spark runs a whole pipeline in one mode. Give every SQLTransformer the same ansi.';
  throw new CinderError('UNSUPPORTED', reason);
}

const base64 = (content: string | Uint8Array): string => Buffer.from(content).toString('base64');

/** The job is embedded in the script, which is the one file that every deploy mode ships. */
async function scriptFor(job: object): Promise<string> {
  const program = await readFile(new URL('../cluster/fit.py', import.meta.url), 'utf8');
  return `${program}\n\nmain("${base64(JSON.stringify(job))}")\n`;
}

async function sparkSubmit(args: readonly string[], signals: Signals): Promise<void> {
  const { SPARK_HOME } = process.env;
  const program = SPARK_HOME ? join(SPARK_HOME, 'bin', 'spark-submit') : 'spark-submit';
  const child = spawn(program, args, { stdio: ['ignore', 2, 2] });
  let status: unknown;
  try {
    [status] = await signals.race(once(child, 'close'));
  } catch (cause) {
    if (child.pid !== undefined) {
      child.kill();
      throw cause;
    }
    const reason = `It could not be run (${(cause as Error).message}). Put Spark's bin folder on PATH, or set SPARK_HOME.`;
    throw new CinderError('FILE_ERROR', reason, { source: program, cause });
  }
  if (status !== 0)
    throw new CinderError('ABORTED', 'The job failed. Its log above says why.', { source: 'spark-submit' });
}

export const submit = command({
  summary: 'Fit a pipeline on a Spark cluster, through spark-submit.',
  operands: ['PIPELINE', 'DATA'],
  usage: '--out FOLDER [--master URL]',
  details: `PIPELINE is unfitted: a SPEC.json, JSON or a Spark folder. DATA and FOLDER are
paths as the cluster sees them, such as s3a://bucket/trips.csv. spark-submit is
taken from SPARK_HOME, or else from PATH.`,
  flags: {
    out: { short: 'o', value: 'FOLDER', help: 'Where Spark saves the fitted model' },
    master: { value: 'URL', help: "Spark's master, such as yarn or spark://host:7077" },
    'deploy-mode': { value: 'MODE', choices: ['client', 'cluster'], help: 'Where the driver runs' },
    conf: { value: 'NAME=VALUE', repeats: true, help: 'A setting of Spark; may be repeated' },
    format: { value: 'FORMAT', help: "DATA's format, by any name that Spark knows" },
    option: { value: 'NAME=VALUE', repeats: true, help: "An option of Spark's reader; may be repeated" },
    ...OVERWRITE_FLAG,
  },
  async run([path, data], flags, { signals, terminal }) {
    const out = flags.out?.replace(/\/+$/, '');
    if (!out) throw new UsageError('--out is missing. Say in which folder Spark is to save the model.');
    const reader = readerOf(data, flags.format, flags.option ?? []);
    const settings = (flags.conf ?? []).map((each) => pairOf('--conf', each).join('='));
    const { ANSI_SETTING, writeSparkModel } = await loadSparkIo();
    const pipeline = await loadPipeline(path, terminal);
    if (needsAnsiOff(pipeline)) settings.unshift(`${ANSI_SETTING}=false`);
    const args = [
      ...['--name', 'cinderml', '--conf', 'spark.sql.session.timeZone=UTC'],
      ...(['master', 'deploy-mode'] as const).flatMap((name) =>
        flags[name] ? [`--${name}`, flags[name]] : [],
      ),
      ...settings.flatMap((each) => ['--conf', each]),
    ];
    const saved = await writeSparkModel(pipeline, {
      onWarning: (warning) => warning.code !== 'ANSI_MODE' && terminal.warn(warning),
    });
    const files = Object.fromEntries([...saved].map(([name, bytes]) => [name, base64(bytes)]));
    const script = await scriptFor({ ...reader, files, out, overwrite: flags.overwrite ?? false });
    await signals.trap(() => withTempFile('fit.py', [script], (job) => sparkSubmit([...args, job], signals)));
    terminal.log([`Spark saved the fitted model to ${out}.`]);
  },
});
