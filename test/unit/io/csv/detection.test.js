import { detectCsv, readCsv } from 'cinderml';
import { describe, expect, test } from 'vitest';

const shown = (cell) => (cell instanceof Date ? cell.toISOString().replace(/(T00:00:00)?\.000Z/, '') : cell);

/** The names and types as one string, and then the rows. It also checks that what was detected can be passed back. */
function read(input, options) {
  const [table, again] = [options, detectCsv(input, options)].map((each) => {
    const frame = readCsv(input, each);
    const rows = frame.toRows().map((row) => frame.columns.map((name) => shown(row[name])));
    return [frame.dtypes.map((pair) => pair.join(':')).join(' '), ...rows];
  });
  expect(again).toEqual(table);
  return table;
}

/** The type and cells of a column that stands beside another. */
function column(cells, sep = ';', options = undefined) {
  const [head, ...rows] = read(
    [`id${sep}cell`, ...cells.map((cell) => `k${sep}${cell}`)].join('\n'),
    options,
  );
  return [head.split(':').at(-1), ...rows.map((row) => row[1])];
}

describe('one table, saved in many ways', () => {
  const BODY = 'id,name,price\n1,Zoë,1234.5\n2,"a, ""b""",-0.25\n';
  const TABLE = ['id:int name:string price:double', [1, 'Zoë', 1234.5], [2, 'a, "b"', -0.25]];
  test.each(
    Object.entries({
      plain: BODY,
      'CRLF line ends': BODY.replaceAll('\n', '\r\n'),
      'CR line ends': BODY.replaceAll('\n', '\r'),
      'mixed line ends': BODY.replace('5\n', '5\r').replace('25\n', '25\r\n'),
      'a title as wide as the table': `Prices, net, 2024\n\n${BODY}\n`,
      'blank lines and empty rows': `\n,,\n${BODY.replace('\n2', '\n  \n,,\n2')},,\n,\n\n`,
      'UTF-16': Buffer.from(`\ufeff${BODY}`, 'utf16le'),
      'Windows-1252': Buffer.from(BODY, 'latin1'),
      backslashes: BODY.replace('""b""', '\\"b\\"'),
      'single quotes': `id,name,price\n1,'Zoë',1234.5\n2,'a, "b"',-0.25`,
      tabs: 'id\tname\tprice\n1\tZoë\t1,234.5\n2\ta, "b"\t-0.25',
      bars: 'id|name|price\n1|Zoë|1.2345e3\n2|a, "b"|−0.25',
      'decimal commas': 'id;name;price\n1;Zoë;1.234,5\n2;"a, ""b""";-0,25',
      'no-break spaces between thousands': 'id;name;price\n1;Zoë;1\u00a0234,5\n2;"a, ""b""";-0,25',
      'a space after each separator': 'id, name, price\n1, Zoë, 1234.5\n2, "a, ""b""", -0.25',
      'spaces around names and numbers': 'id ,name , price\n 1 ,Zoë,1234.5  \n2,"a, ""b""", -0.25',
      'a separator after each line': BODY.replaceAll('\n', ',\n'),
      'a separator after the header': BODY.replace('\n', ',\n'),
      'a separator after the rows': BODY.replaceAll('5\n', '5,\n'),
      'a line for Excel': `sep=,\r\n${BODY}`,
      'a title': `Prices\n${BODY}`,
      'a title with many commas': `Prices, in euros, by item, net\n${BODY}`,
      'a title in a row of its own': `Prices,,\n,,\n${BODY}`,
      'details of the export': `Report\nMade,2024-01-31,by me\nRows,2\n\n${BODY}`,
      remarks: `# one\n# two, three, four\n${BODY}`,
      'names of groups': `Item,,\n${BODY}`,
    }),
  )('%s', (_, input) => expect(read(input)).toEqual(TABLE));

  test('detectCsv names what it found', () => {
    expect(detectCsv(Buffer.from('Café\r\n\r\na; b;\r\n1.234,5; NA;\r\n2; 3;\r\n', 'latin1'))).toEqual({
      encoding: 'windows-1252',
      sep: ';',
      quote: '"',
      escape: '"',
      lineSep: '\r\n',
      skipRows: 2,
      header: true,
      ignoreLeadingWhiteSpace: true,
      skipEmptyColumns: true,
      decimal: ',',
      thousands: true,
      nullValue: ['NA'],
    });
  });
});

test.each([
  ['numbers', '1,2.5\n3,4', ['_c0:int _c1:double', [1, 2.5], [3, 4]]],
  ['numbers and text', 'Al,1\nBo,2', ['_c0:string _c1:int', ['Al', 1], ['Bo', 2]]],
  ['a missing value at the top', 'NA,1\n2,3', ['_c0:int _c1:int', [null, 1], [2, 3]]],
  [
    'a sparse first row',
    '1,,,\n2,3,4,5',
    ['_c0:int _c1:int _c2:int _c3:int', [1, null, null, null], [2, 3, 4, 5]],
  ],
  ['categories', 'p,x\ne,x\np,y', ['_c0:string _c1:string', ['p', 'x'], ['e', 'x'], ['p', 'y']]],
  ['names over text', 'name,city\nAl,Rome', ['name:string city:string', ['Al', 'Rome']]],
  [
    'a title and no names',
    'Sums,,\n,,\n1,2,3\n4,5,6\n7,8,9',
    ['_c0:int _c1:int _c2:int', [1, 2, 3], [4, 5, 6], [7, 8, 9]],
  ],
  ['codes', 'A01,red\nA02,blue', ['_c0:string _c1:string', ['A01', 'red'], ['A02', 'blue']]],
  ['addresses', 'al@a.org\nbo@b.org', ['_c0:string', ['al@a.org'], ['bo@b.org']]],
  ['text and a marker at the top', '?,x\n2,y', ['_c0:int _c1:string', [null, 'x'], [2, 'y']]],
  ['text and a gap at the top', 'Al,\nBo,1', ['_c0:string _c1:int', ['Al', null], ['Bo', 1]]],
  ['an index with no name', ',a\n0,x', ['_c0:int a:string', [0, 'x']]],
  ['a title over one column', 'Sums\n\nx\n1\n2', ['x:int', [1], [2]]],
  ...['My report\nname,city', 'Towns,\nname,city', 'Report of May\nname,city'].flatMap((top) =>
    [',', ';', '\t'].map((sep) => [
      `a title over two columns of text, ${JSON.stringify(top + sep)}`,
      `${top}\nAl,Rome\nBo,Paris`.replaceAll(',', sep),
      ['name:string city:string', ['Al', 'Rome'], ['Bo', 'Paris']],
    ]),
  ),
  [
    'one column of pairs',
    'Film genres\nWar|Drama\nCrime|Noir\nEpic|Myth',
    ['Film genres:string', ['War|Drama'], ['Crime|Noir'], ['Epic|Myth']],
  ],
  ['a gap after every line', 'a\n\nx\n\n1\n\n2', ['a:string', ['x'], ['1'], ['2']]],
  [
    'positions from 1',
    'id,1,2,3\nx,.5,.5,.5',
    ['id:string 1:double 2:double 3:double', ['x', 0.5, 0.5, 0.5]],
  ],
  ['quoted names between spaces', '"a" "b"\n"x y" 2', ['a:string b:int', ['x y', 2]]],
  [
    'rows that R numbered',
    '"a" "b"\n"1" "x" 5\n"2" "y" NA',
    ['_c0:int a:string b:int', [1, 'x', 5], [2, 'y', null]],
  ],
  ['names alone', 'a,b', ['a:string b:string']],
  ['years', 'land,2019,2020\nFR,1,2', ['land:string 2019:int 2020:int', ['FR', 1, 2]]],
  ['positions', ',0,1\n0,0.5,1.5', ['_c0:int 0:double 1:double', [0, 0.5, 1.5]]],
  ['quoted numbers', '"5","7"\n1,2', ['5:int 7:int', [1, 2]]],
  [
    'a name that starts with #',
    '# of legs,kind\nfour,cat',
    ['# of legs:string kind:string', ['four', 'cat']],
  ],
  ['names as a remark', '# Scores\n# a\tb\nx\t1', ['# a:string b:int', ['x', 1]]],
  ['names that collide', 'a,a,a1\n1,2,3', ['a0:int a1_:int a1:int', [1, 2, 3]]],
  ['aligned numbers', ' 1.5   2\n10.5  30 \n', ['_c0:double _c1:int', [1.5, 2], [10.5, 30]]],
  ['one column of words', 'say\nhi there\nok; then', ['say:string', ['hi there'], ['ok; then']]],
  ['one column of decimal commas', 'x\n1,5\n2\n3,25', ['x:double', [1.5], [2], [3.25]]],
  ['decimal commas and no header', '1,5;2,5\n3,5;4,5', ['_c0:double _c1:double', [1.5, 2.5], [3.5, 4.5]]],
  ['tabs and a lone quote', 'a\tb\n"x\t1\ny\t2', ['a:string b:int', ['"x', 1], ['y', 2]]],
  ['a backslash that escapes nothing', 'a,b\n"C:\\",1', ['a:string b:int', ['C:\\', 1]]],
  ['spaces that are text', 'a,b\n x , y\nz,w ', ['a:string b:string', [' x ', ' y'], ['z', 'w ']]],
  ['a line break in a cell', 'a,b\r\n"x\r\ny",1', ['a:string b:int', ['x\r\ny', 1]]],
  ['nothing', '', ['']],
])('the layout of %s', (_, text, table) => expect(read(text)).toEqual(table));

test.each([
  [
    ['1', 'NA', 'N/A', 'null', '?', ' ', '', '""'],
    ['int', 1, ...Array(7).fill(null)],
  ],
  [
    ['TRUE', ' false', 'NA'],
    ['boolean', true, false, null],
  ],
  [
    ['x', 'NA', '', '""', ' '],
    ['string', 'x', 'NA', null, '', ' '],
  ],
  [
    ['1', '-0', '2147483647', '-2147483648'],
    ['int', 1, 0, 2147483647, -2147483648],
  ],
  [
    ['-0', '1.5', 'nan', '-inf'],
    ['double', -0, 1.5, NaN, -Infinity],
  ],
  [
    ['-2147483649', '-9223372036854775808'],
    ['bigint', -2147483649, -(2n ** 63n)],
  ],
  [
    ['1', '9223372036854775808'],
    ['string', '1', '9223372036854775808'],
  ],
  [
    ['02134', '10001'],
    ['string', '02134', '10001'],
  ],
  [
    ['01', '12'],
    ['int', 1, 12],
  ],
  [['555 123 456'], ['string', '555 123 456']],
  [
    ['1 234', "12'345", '5'],
    ['int', 1234, 12345, 5],
  ],
  [
    ['1.234', '2.500'],
    ['double', 1.234, 2.5],
  ],
  [
    ['1.234', '2,5'],
    ['double', 1234, 2.5],
  ],
  [
    ['1.234', '1.234.567'],
    ['int', 1234, 1234567],
  ],
  [
    ['1,234', '0,5'],
    ['double', 1.234, 0.5],
  ],
  [
    ['1,234', '2.5'],
    ['double', 1234, 2.5],
  ],
  [
    ['1,234', '5,678'],
    ['string', '1,234', '5,678'],
  ],
  [
    ['1,5', '2.5'],
    ['string', '1,5', '2.5'],
  ],
  [
    ['1', '1d', '0x10', '1e', '-', '.'],
    ['string', '1', '1d', '0x10', '1e', '-', '.'],
  ],
  [
    ['31/01/2024', '1/2/2024', '?'],
    ['date', '2024-01-31', '2024-02-01', null],
  ],
  [
    ['1/31/2024 1:05 PM', '2/1/2024 12:00 AM'],
    ['timestamp', '2024-01-31T13:05:00', '2024-02-01'],
  ],
  [
    ['01/02/2024', '03/04/2024'],
    ['string', '01/02/2024', '03/04/2024'],
  ],
  [
    ['13/01/2024', '01/13/2024'],
    ['string', '13/01/2024', '01/13/2024'],
  ],
  [
    ['5 Mar 2024', '29 FEB 2024'],
    ['date', '2024-03-05', '2024-02-29'],
  ],
  [['2023-02-29'], ['string', '2023-02-29']],
  [
    ['0099-01-01', '2024-01-31T01:30+01:00'],
    ['timestamp', '0099-01-01', '2024-01-31T00:30:00'],
  ],
])('the cells %j', (cells, expected) => expect(column(cells)).toEqual(expected));

describe('evidence from the rest of the file', () => {
  test('a marker is null in text only if a typed column uses it', () => {
    expect(read('n,t\n1,NA\nNA,?\n2,x').slice(1)).toEqual([
      [1, null],
      [null, '?'],
      [2, 'x'],
    ]);
  });

  test("another column's decimal mark settles three digits", () => {
    expect(read('a;b;c\n2,5;1.234;1,234')).toEqual(['a:double b:int c:double', [2.5, 1234, 1.234]]);
    expect(read('a,b\n"1,2",1.234')).toEqual(['a:double b:string', [1.2, '1.234']]);
    expect(read('a,b\n"1,2",0.5')).toEqual(['a:string b:double', ['1,2', 0.5]]);
  });

  test('the separator or an option settles three digits', () => {
    expect(column(['"1,234"'], ',')).toEqual(['int', 1234]);
    expect(column(['1,234', '950'], '\t')).toEqual(['int', 1234, 950]);
    expect(column(['1,234'], ';', { decimal: ',' })).toEqual(['double', 1.234]);
    expect(column(['1,234'], ';', { decimal: '.' })).toEqual(['int', 1234]);
    expect(column(['1,234.5'], ';', { thousands: false })).toEqual(['string', '1,234.5']);
  });

  test.each([
    ['7', '2,5', 'double', 7, 2.5],
    ['-0', '0.5', 'double', -0, 0.5],
    ['1.50', 'x', 'string', '1.50', 'x'],
    ['', 'x', 'string', null, 'x'],
    ['x', '"6\\" nail"', 'string', 'x', '6" nail'],
    ['01/02/2024', '13/02/2024', 'date', '2024-02-01', '2024-02-13'],
  ])('%j for many windows, and then %j', (usual, last, ...expected) => {
    const frame = readCsv(`id;x\n${`1;${usual}\n`.repeat(40_000)}2;${last}`);
    const x = frame.column('x');
    expect([x.type, shown(x.get(0)), shown(x.get(40_000))]).toEqual(expected);
  });
});
