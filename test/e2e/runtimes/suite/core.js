// What the fixtures are too small or too plain to reach, and engines may differ on.
import { assertSame } from '../../../support/compare.js';
import { assertFitted, assertRefuses, assertSample, CSV, pipelineOf } from './sample.js';

const bytesOf = (text) => new TextEncoder().encode(text);

export const coreChecks = {
  'fits a pipeline on CSV bytes': ({ core }) =>
    assertFitted(pipelineOf(core).fit(core.readCsv(bytesOf(CSV)))),

  'fits on a web stream that splits characters': async ({ core }) => {
    const stream = () =>
      new ReadableStream({
        start(controller) {
          for (const byte of bytesOf(CSV)) controller.enqueue(Uint8Array.of(byte));
          controller.close();
        },
      });
    assertFitted(await pipelineOf(core).fitStream(() => core.readCsvStream(stream())));
  },

  'detects UTF-16 and Windows-1252': ({ core }) => {
    const units = Uint16Array.from(`\ufeff${CSV}`.split(''), (unit) => unit.charCodeAt(0));
    assertSample(core, core.readCsv(new Uint8Array(units.buffer)));
    const legacy = Uint8Array.of(...bytesOf('x,word\n1,caf'), 0xe9, 0x35, 0x80, 10);
    assertSame(core.readCsv(legacy).column('word').toArray(), ['café5€']);
  },

  'reads and sorts a table of many windows': ({ core }) => {
    const count = 200_001;
    const lines = Array.from({ length: count }, (_, i) => `${(i * 7919) % count},é${i}\n`);
    const frame = core.readCsv(`x,word\n${lines.join('')}`);
    assertSame(frame.approxQuantile('x', [0.5]), [100_000]);
    assertSame(frame.orderBy('x').column('word').get(7919), 'é1');
  },

  'links its kernels again after it drops a large memory': ({ core }) => {
    const size = 3_000_000;
    const values = new Float64Array(2 * size).fill(2, size);
    const frame = core.DataFrame.fromColumns({ v: { size, values } });
    assertSame(new core.StandardScaler({ inputCol: 'v' }).fit(frame).mean.values.at(-1), 1);
    assertFitted(pipelineOf(core).fit(core.readCsv(CSV)));
  },

  'refuses nesting that would overflow the stack': async ({ core }) => {
    const deep = (open, inside, close) => open.repeat(100_000) + inside + close.repeat(100_000);
    const statement = `SELECT ${deep('(', 'x', ')')} FROM __THIS__`;
    await assertRefuses(
      core,
      () => new core.SQLTransformer({ statement }).transform(core.readCsv(CSV)),
      'TOO_LARGE',
    );
    const saved = `{"format":"cinderml","version":1,"class":"Pipeline","params":{"stages":${deep('[', '', ']')}}}`;
    await assertRefuses(core, () => core.fromJSON(saved), 'INVALID_MODEL');
  },

  'refuses an allocation that cannot be made': ({ core }) => {
    const rows = Array(5000).fill({ v: core.Vectors.sparse(2 ** 31 - 1, [0], [1]) });
    return assertRefuses(core, () => core.DataFrame.fromRows(rows).column('v').toMatrix(), 'TOO_LARGE');
  },
};
