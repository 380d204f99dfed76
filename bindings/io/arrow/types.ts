import { type DataType as ArrowType, type Field as ArrowField, Precision, Type } from '@uwdata/flechette';
import { memberKey, type NestedType, scalar } from '../columnar/nested-type.js';
import {
  bigints,
  dates,
  decimals,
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

function scalarOf(type: ArrowType): ScalarDecoder {
  switch (type.typeId) {
    case Type.Bool:
      return numbers('boolean', Number);
    case Type.Int:
      return type.bitWidth < 32 || (type.bitWidth === 32 && type.signed) ? numbers('int') : bigints();
    case Type.Duration:
      return bigints();
    case Type.Float:
      return numbers(type.precision === Precision.DOUBLE ? 'double' : 'float');
    case Type.Decimal:
      return decimals<number | bigint>(type.scale, BigInt);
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

export function nestedTypeOf(type: ArrowType): NestedType {
  const typeOfField = (field: ArrowField): NestedType => nestedTypeOf(field.type);
  switch (type.typeId) {
    case Type.Dictionary:
      return nestedTypeOf(type.dictionary);
    case Type.RunEndEncoded:
      return typeOfField(type.children[1]);
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
    case Type.ListView:
    case Type.LargeListView:
      return { kind: 'list', item: typeOfField(type.children[0]) };
    case Type.Struct:
      return {
        kind: 'struct',
        members: type.children.map((field, i) => [field.name ?? '', typeOfField(field), memberKey(i)]),
      };
    case Type.Map: {
      // flechette gives each entry as a pair, so the keys of its members are 0 and 1.
      const { children } = type.children[0].type as { children: ArrowField[] };
      return {
        kind: 'map',
        entry: {
          kind: 'struct',
          members: children.map((field, i) => [field.name, typeOfField(field), `${i}`]),
        },
      };
    }
    default:
      return scalar(scalarOf(type));
  }
}
