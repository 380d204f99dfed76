import { detectCsv, readCsv, readCsvStream, writeCsv } from 'cinderml';
import {
  assertSameBatches,
  assertSameTable,
  batchBytesFor,
  unrefused,
  withOptions,
} from '../../../support/fuzzed-tables.js';

const TEXTS = [
  'id,name,score,day\n1,"Ann ""A"" Lee",1.5,2024-01-31\n2,"two\nlines",NA,2024-02-29\n3,,-2e3,\n4,NA,7,2024-03-01\n',
  'Export of 2024\r\n\r\nOrt;Preis;Datum;\r\nKöln;1.234,5;31.01.2024;\r\nBonn;0,25;01.02.2024;\r\n;;;\r\nUlm;7;02.02.2024;\r\n',
  '__proto__\tconstructor\tat\ntrue\t9007199254740993\t2024-01-31T10:00:00.123456+01:00\nfalse\t007\t2024-01-31 23:59\n',
  '# remark\na|b|c\n"x \\" y"|\'q\'|1,000\n"\\\\"|=1+1|950\n',
  '1.5  2  3\n4 5.25 6\n 7 8 NaN\n',
  'sep=,\ncity, country\nOslo, Norway\nLima, "Peru"\nPune, India\n',
  Buffer.from('\ufeffa,b,c\r1,é,3\r4,😀,6\r', 'utf16le'),
  Buffer.from('a,b,c\n1,caf\xe9,3\n4,5\n6,7,8,9\n', 'latin1'),
];
const OPTIONS = [
  {},
  { mode: 'PERMISSIVE' },
  { mode: 'DROPMALFORMED', header: true },
  { header: false, inferSchema: false, multiLine: false, mode: 'PERMISSIVE' },
  { mode: 'PERMISSIVE', schema: { a: 'bigint', b: 'float', c: 'timestamp', d: 'date' } },
  {
    mode: 'PERMISSIVE',
    comment: '#',
    escape: '\\',
    multiLine: true,
    nullValue: ['NA', '7'],
    emptyValue: 'none',
  },
  { skipRows: 1, skipEmptyRows: false, decimal: ',', thousands: false, inferSchema: true },
  { ignoreLeadingWhiteSpace: true, ignoreTrailingWhiteSpace: true, timeZone: '+02:00', preferDate: false },
  { mode: 'DROPMALFORMED', header: false, types: { _c0: 'decimal(4,1)' } },
  { mode: 'PERMISSIVE', schema: { a: 'decimal(38,20)', b: 'decimal(6,2)', c: 'decimal(3,0)' } },
];
const EXACT = { header: true, sep: ',', escape: '"', nullValue: '\\N\\', escapeFormulas: true };

const { samples, split } = withOptions(TEXTS, OPTIONS);
export { samples };
export const words = [
  ...',;\t|"\'\\ #.-e',
  '""',
  '\r\n',
  '\n\n',
  'NA',
  'true',
  '1,234',
  '1.234',
  '1/2/2024',
  '2024-01-01',
];

export async function run(input) {
  const [bytes, options] = split(input);
  const table = readCsv(bytes, options);
  await assertSameBatches(readCsvStream(bytes, { ...options, batchBytes: batchBytesFor(bytes) }), table);
  await unrefused(() => {
    assertSameTable(readCsv(bytes, detectCsv(bytes, options)), table);
    if (table.columns.length > 0)
      assertSameTable(
        readCsv(writeCsv(table, EXACT), { ...EXACT, quote: '"', skipRows: 0, schema: table.dtypes }),
        table,
      );
  });
}
