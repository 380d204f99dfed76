// Tells what a file is, and reads it.
import { CinderError, type DataFrame, readCsv, readJsonLines, readLibsvm, readText } from 'cinderml';
import { readArrow, readParquet } from 'cinderml/io';
import { readSparkModel } from 'cinderml/spark';
import { isSpec, readSpec } from './spec.js';
import type { Stage } from './stages.js';

export type Content = { table: DataFrame } | { stage: Stage; note?: string };

const startOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 4096));
const LIBSVM = /^(#.*\r?\n)*[+-]?[\d.]+[ \t]+\d+:[\d.eE+-]+\s/;

async function bytesOf(file: Blob): Promise<Uint8Array> {
  const buffer = await file.arrayBuffer().catch(() => {
    throw new Error('The browser cannot read it. Zip a folder first, and keep a file under 2 GB.');
  });
  const bytes = new Uint8Array(buffer);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const unzipped = new Response(file.stream().pipeThrough(new DecompressionStream('gzip')));
  return new Uint8Array(
    await unzipped.arrayBuffer().catch(() => {
      throw new Error('The gzip data is damaged, cut off or too large.');
    }),
  );
}

async function sparkModel(zip: Uint8Array): Promise<Content> {
  try {
    return { stage: await readSparkModel(zip) };
  } catch (error) {
    if (!(error instanceof CinderError && error.code === 'UNSUPPORTED')) throw error;
    const stage = await readSparkModel(zip, { featuresOnly: true });
    return { stage, note: `Only the feature stages are loaded. ${error.message}` };
  }
}

/** Text has next to no control characters, unless it is UTF-16 or UTF-32. Hive's separator, 1, is let pass. */
function isBinary(start: string): boolean {
  if (/^(\xff\xfe|\xfe\xff)/.test(start)) return false;
  const controls = [...start].filter(
    (byte) => (byte > '\x01' && byte < '\t') || (byte > '\r' && byte < '\x1b'),
  );
  return start.startsWith('%PDF-') || controls.length > start.length / 50;
}

async function tableIn(bytes: Uint8Array, name: string): Promise<DataFrame> {
  const start = startOf(bytes);
  if (start.startsWith('PAR1') || /\.(parquet|parq|pq)$/.test(name)) return readParquet(bytes);
  if (/^(ARROW1|\xff{4})/.test(start) || /\.(arrows?|feather|ipc)$/.test(name)) return readArrow(bytes);
  if (isBinary(start)) throw new Error('It is not text, Parquet, Arrow or a zip.');
  if (/\.(csv|tsv|tab)$/.test(name)) return readCsv(bytes);
  if (/^\s*(\[\s*)?\{\s*"/.test(start) || /\.(jsonl?|ndjson)$/.test(name)) return readJsonLines(bytes);
  if (LIBSVM.test(start) || /\.(libsvm|svm|svmlight)$/.test(name)) return readLibsvm(bytes);
  return /\.(txt|text|log)$/.test(name) ? readText(bytes) : readCsv(bytes);
}

export async function contentOf(file: File): Promise<Content> {
  const name = file.name.toLowerCase().replace(/\.gz$/, '');
  if (/\.(xlsx?|ods|numbers)$/.test(name)) throw new Error('This is a spreadsheet. Save it as CSV first.');
  const bytes = await bytesOf(file);
  if (bytes.length === 0) throw new Error('The file is empty.');
  const start = startOf(bytes);
  if (start.startsWith('PK\x03\x04') || name.endsWith('.zip')) return sparkModel(bytes);
  if (isSpec(start, startOf(bytes.subarray(-4096))))
    return { stage: readSpec(new TextDecoder().decode(bytes)) };
  const table = await tableIn(bytes, name);
  if (table.count() === 0 || table.columns.length === 0) throw new Error('The file holds no rows.');
  return { table };
}
