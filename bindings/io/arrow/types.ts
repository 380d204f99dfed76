import { type DataType, type Field, Precision, type StructType, Type } from '@uwdata/flechette';
import { decimalOf, memberKey, type NestedStruct, type NestedType } from '../columnar/nested-type.js';
import {
  bigints,
  dates,
  numbers,
  type ScalarDecoder,
  strings,
  textOf,
  timesOfDay,
  timestamps,
  unsupportedType,
} from '../columnar/scalars.js';

/** Arrow numbers its units of time from seconds, each a thousandth of the one before. */
function unitsPerSecond(unit: number): bigint {
  return 1000n ** BigInt(unit);
}

function scalarOf(type: DataType): ScalarDecoder {
  switch (type.typeId) {
    case Type.Bool:
      return numbers('boolean', Number);
    case Type.Int:
      return type.bitWidth < 32 || (type.bitWidth === 32 && type.signed) ? numbers('int') : bigints();
    case Type.Duration:
      return bigints();
    case Type.Float:
      return numbers(type.precision === Precision.DOUBLE ? 'double' : 'float');
    case Type.Date:
      return dates(1);
    case Type.Timestamp:
      return timestamps(unitsPerSecond(type.unit));
    case Type.Time:
      return timesOfDay(unitsPerSecond(type.unit));
    case Type.Null:
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return strings();
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
      return strings(textOf);
    default:
      throw unsupportedType(`Arrow's ${Object.entries(Type).find(([, id]) => id === type.typeId)?.[0]}`);
  }
}

function structOf(fields: Field[], keyOf: (position: number) => string): NestedStruct {
  const members = fields.map(({ name, type }, i) => [name ?? '', nestedTypeOf(type), keyOf(i)] as const);
  return { kind: 'struct', members };
}

export function nestedTypeOf(type: DataType): NestedType {
  switch (type.typeId) {
    case Type.Dictionary:
      return nestedTypeOf(type.dictionary);
    case Type.RunEndEncoded:
      return nestedTypeOf(type.children[1].type);
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
    case Type.ListView:
    case Type.LargeListView:
      return { kind: 'list', item: nestedTypeOf(type.children[0].type) };
    case Type.Decimal:
      return decimalOf<number | bigint>(type.precision, type.scale, BigInt);
    case Type.Struct:
      return structOf(type.children, memberKey);
    case Type.Map:
      // flechette gives each entry as a pair, so the keys of its members are 0 and 1.
      return { kind: 'map', entry: structOf((type.children[0].type as StructType).children, String) };
    default:
      return { kind: 'scalar', build: scalarOf(type) };
  }
}
