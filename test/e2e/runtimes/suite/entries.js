// Each entry does its main job, with the core's own classes.
import { assertSame } from '../../../support/compare.js';
import { FILES } from './data.js';
import { assertFitted, assertRefuses, assertSample, CSV, pipelineOf } from './sample.js';

export const ENTRY_CHECKS = {
  io: {
    'writes and reads Parquet': async ({ core, io }) =>
      assertSample(core, await io.readParquet(io.writeParquet(core.readCsv(CSV)))),
    'writes and reads Arrow': ({ core, io }) =>
      assertSample(core, io.readArrow(io.writeArrow(core.readCsv(CSV)))),
    'reads compressed files': async ({ io }) => {
      for (const [name, bytes] of FILES) {
        const read = name.endsWith('parquet') ? io.readParquet : io.readArrow;
        const frame = await read(Uint8Array.from(bytes), { columns: ['x'] });
        assertSame(frame.column('x').toArray(), Array(40).fill(1.5), {}, name);
      }
    },
  },
  spark: {
    'writes, zips and reads a Spark folder': async ({ core, spark }) => {
      const files = await spark.writeSparkModel(pipelineOf(core).fit(core.readCsv(CSV)));
      const model = await spark.readSparkModel(spark.zipSparkModel(files));
      assertSame(model instanceof core.PipelineModel, true);
      assertFitted(model);
    },
  },
  plot: {
    'draws SVG': ({ core, plot }) => {
      const frame = core.readCsv(`${CSV}4,\n,c\n`);
      for (const { svg } of [plot.histogram(frame, 'x'), plot.nullPie(frame)])
        assertSame(
          /^<svg[^]*<(rect|path)[^]*<\/svg>\s*$/.test(svg) && !/="[^"<>]*NaN/.test(svg),
          true,
          {},
          svg,
        );
    },
  },
  stopwords: {
    'gives stop words': async ({ core, stopwords }) => {
      assertSame(stopwords.loadDefaultStopWords('german').includes('für'), true);
      await assertRefuses(core, () => stopwords.loadDefaultStopWords('latin'), 'INVALID_ARGUMENT');
    },
  },
  workers: {
    'fits on two threads where memory can be shared, and else on one': async ({ core, workers }) => {
      const values = new Float64Array(100 * 300).map((_, i) => Math.sin(i * i));
      const frame = core.DataFrame.fromColumns({ x: { size: 100, values } });
      const components = () => [...new core.PCA({ inputCol: 'x', k: 2 }).fit(frame).pc.values];
      const alone = components();
      const isServer = Boolean(globalThis.process?.versions?.node) && !globalThis.WebSocketPair;
      assertSame(
        await workers.startWorkers({ threads: 2 }),
        isServer || globalThis.crossOriginIsolated ? 2 : 1,
      );
      assertSame(components(), alone);
      workers.stopWorkers();
    },
  },
  node: {
    'writes and reads files': async ({ core, node }) => {
      for (const path of ['table.csv.gz', 'table.parquet']) {
        await node.writeTable(core.readCsv(CSV), path);
        assertSample(core, await node.readTable(path));
      }
      await assertRefuses(core, () => node.readTable('absent.csv'), 'FILE_ERROR');
    },
    'streams files': async ({ core, node }) => {
      await node.writeTableStream(core.readCsvStream([CSV]), 'streamed.csv.gz');
      assertFitted(await pipelineOf(core).fitStream(() => node.readTableStream('streamed.csv.gz')));
    },
    'writes and reads a Spark folder': async ({ core, node }) => {
      await node.writeSparkModel(pipelineOf(core).fit(core.readCsv(CSV)), 'model');
      assertFitted(await node.readSparkModel('model'));
    },
  },
};
