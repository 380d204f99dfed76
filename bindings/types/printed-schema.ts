// The other forms in which Spark and PySpark print a schema. Only `readSparkModel` takes these.
import { CinderError, quote } from '../base/errors.js';
import { isRecord, text } from '../base/validation.js';
import { MAX_ARRAY_DEPTH } from './data-type.js';
import { splitList, typeNamed, unquoted } from './ddl.js';
import { columnsIn } from './schema.js';

type Columns = [name: string, type: unknown][];

/** What `JSON.parse` makes of `df.schema.json()`. */
export interface SparkSchemaJson {
  readonly type: string;
  readonly fields: readonly {
    readonly name: string;
    readonly type: unknown;
    readonly nullable?: boolean;
    readonly metadata?: unknown;
  }[];
}

const LACKING =
  /^(array<)*(interval|(struct|map|binary|(calendar|daytime|yearmonth)interval|variant|void|null|time|geometry|geography|matrix|udt)\b)/;

/** Whether this names a type that Spark has and we do not. */
export function isLackingType(type: unknown): type is string {
  return typeof type === 'string' && LACKING.test(typeNamed(type));
}

function unreadable(part: string): CinderError {
  const remedy = /\bmore fields?\b/.test(part) ? 'Spark has cut it short. ' : '';
  const reason = `A column of the schema has no type, at ${quote(part)}. ${remedy}Give the whole of df.schema.json().`;
  return new CinderError('INVALID_ARGUMENT', reason);
}

function typeInJson(type: unknown, depth = 0): unknown {
  if (!isRecord(type) || depth > MAX_ARRAY_DEPTH) return type;
  if (type.type === 'udt') return text.read(type.class)?.endsWith('.VectorUDT') ? 'vector' : 'udt';
  if (type.type !== 'array') return type.type;
  const item = typeInJson(type.elementType, depth + 1);
  return typeof item === 'string' ? `array<${item}>` : type;
}

/** From a type's class, as in `ArrayType(DecimalType(10,2), True)`. Other text is left as it is. */
function typeOfClass(text: string): string {
  const [arrays] = /^(ArrayType\(){0,99}/.exec(text)!;
  const [, name, digits = ''] =
    /^(?:[\w.]+\.)?(\w+)(?:Type|UDT|udt)\b(\([\d, ]+\))?/.exec(text.slice(arrays.length)) ?? [];
  if (!name) return text;
  const depth = arrays.length / 'ArrayType('.length;
  return 'array<'.repeat(depth) + name.replace('NTZ', '_ntz') + digits + '>'.repeat(depth);
}

const PYTHON_STRING = /'[^'\\]*(?:\\.[^'\\]*)*'?|"[^"\\]*(?:\\.[^"\\]*)*"?/gs;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const AS_JSON: Record<string, string> = { '(': '[', ')': ']', True: 'true', False: 'false', None: 'null' };

function pythonString(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/\\(x[\da-f]{2}|u[\da-f]{4}|U000[\da-f]{5}|.)/gs, (_, code: string) =>
      code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    );
}

/** The value of JSON, or of lists, tuples and dicts as Python prints them. */
function parseData(text: string): unknown {
  const tokens = new RegExp(`${PYTHON_STRING.source}|[()]|True|False|None`, 'gs');
  const asJson = (token: string): string => AS_JSON[token] ?? JSON.stringify(pythonString(token));
  for (const json of [text, text.replace(tokens, asJson)]) {
    try {
      return JSON.parse(json);
    } catch {
      // It may be the other.
    }
  }
  throw new CinderError('INVALID_ARGUMENT', `The schema is cut off or altered: ${quote(text)}.`);
}

/** From `printSchema()`, in which an array's element has the next line. */
function columnsInTree(text: string): Columns {
  const columns: { name: string; types: string[] }[] = [];
  for (const line of text.split('\n').map((each) => each.trim())) {
    if (line === 'root' || line === '') continue;
    const [start, end] = [line.indexOf('|-- '), line.lastIndexOf(': ')];
    if (start < 0 || end < start) throw unreadable(line);
    const type = line.slice(end + 2).replace(/ \(\w+ = \w+\)$/, '');
    const types = columns.at(-1)?.types;
    if (start === 0) columns.push({ name: line.slice('|-- '.length, end), types: [type] });
    else if (types?.at(-1) === 'array') types.push(type);
  }
  return columns.map(({ name, types }) => [
    name,
    'array<'.repeat(types.length - 1) + types.at(-1) + '>'.repeat(types.length - 1),
  ]);
}

/** From `simpleString()` or a printed DataFrame. Names are not quoted there, so they may hold commas and brackets. */
function columnsInList(list: string): Columns {
  const columns: Columns = [];
  let start = '';
  for (const item of splitList(list, /\b(?:array|map|struct)<|\([\d ,]{1,9}\)|[>,]/g)) {
    const nested = item.search(/: ?(array|map|struct)</);
    const colon = nested < 0 ? item.lastIndexOf(':') : nested;
    if (colon >= 0) columns.push([unquoted((start + item.slice(0, colon)).trim()), item.slice(colon + 1)]);
    start = colon < 0 ? `${start}${item},` : '';
  }
  if (start || /\.\.\. \d+ more fields?$/.test(list)) throw unreadable(start || list.slice(-30));
  return columns;
}

/** From a list of `StructField(name, type, …)`. Python puts quotes around a name, but escapes nothing in it. */
function columnsInFields(list: string): Columns {
  return splitList(list, /[(),]/g).flatMap((item): Columns => {
    const field = item.trim().replace(/^StructField\(/, '');
    if (field === '') return [];
    const comma = field.search(/, ?[\w.]+(Type|UDT)\b/);
    if (comma < 0) throw unreadable(item);
    return [[field.slice(0, comma).replace(/^(['"])(.*)\1$/s, '$2'), field.slice(comma + 1)]];
  });
}

function columnsInData(data: unknown): Columns {
  const fields = isRecord(data) && Array.isArray(data.fields) ? data.fields : data;
  if (!Array.isArray(fields)) return columnsIn(data);
  return columnsIn(fields.map((field) => (isRecord(field) ? [field.name, typeInJson(field.type)] : field)));
}

function columnsInText(text: string): Columns {
  if (/^(root\s+)?\|-- /.test(text)) return columnsInTree(text);
  const [, fields] =
    /^StructType\(\s*(?:\[|List\(|Seq\()(.*)[\])]\s*\)$/s.exec(text) ??
    /^(?:StructType\(|\[(?=\s*StructField\())(.*)[\])]$/s.exec(text) ??
    [];
  if (fields !== undefined) return columnsInFields(fields.trim());
  const [, list] = /^(?:DataFrame\[|struct<|\[(?!\s*[[\](){}]))(.*)[\]>]$/s.exec(text) ?? [];
  if (list !== undefined) return columnsInList(list);
  return /^[[{]/.test(text) ? columnsInData(parseData(text)) : columnsIn(text);
}

/** The names and types in a `Schema`, or in whatever Spark prints for one. The types are not checked. */
export function columnsInPrinted(schema: unknown): Columns {
  const columns = typeof schema === 'string' ? columnsInText(schema.trim()) : columnsInData(schema);
  return columns.map(([name, type]) => [name, typeof type === 'string' ? typeOfClass(type.trim()) : type]);
}
