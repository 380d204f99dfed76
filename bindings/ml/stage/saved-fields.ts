// A model's input schema, as it is saved.
import {
  check,
  flag,
  integerIn,
  listOf,
  nullable,
  oneOf,
  recordOf,
  type Rule,
  rule,
  text,
} from '../../base/validation.js';
import { constantSlots } from '../../plan/input-schema.js';
import { dataType, type SqlType } from '../../types/data-type.js';
import type { Attribute, Field } from '../../types/field.js';
import { decimalType, declaredField } from '../../types/schema.js';

/** The keys are part of the saved format, so one that `Field` gains is not saved until it is named here. */
export function saveFields(fields: readonly Field[]): unknown {
  return fields.map(
    ({ name, type, logicalType, attribute, size, firstSize, slots, keepsStorage, isDeclared }) => ({
      name,
      type: logicalType ?? type,
      // A file's decimals with no fraction are read as bigints, which keep every digit.
      isBigint: (logicalType && type === 'bigint') || undefined,
      attribute,
      size,
      firstSize,
      slots: slots?.(),
      keepsStorage,
      isDeclared,
    }),
  );
}

function withoutNulls<T>(record: object): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== null)) as T;
}

/** An attribute in saved form. */
function savedAttribute(): Rule<Attribute> {
  const shape = recordOf({
    kind: oneOf('numeric', 'nominal', 'binary'),
    name: nullable(text),
    labels: nullable(listOf(text)),
    categories: nullable(integerIn(0)),
    ordinal: nullable(flag),
  });
  return {
    expected: shape.expected,
    read(value) {
      const attribute = shape.read(value);
      return attribute && withoutNulls<Attribute>(attribute);
    },
  };
}

export function loadFields(saved: unknown): Field[] {
  const shape = recordOf({
    name: text,
    type: rule<SqlType>(dataType.expected, (value) =>
      Boolean(dataType.read(value) ?? decimalType.read(value)),
    ),
    isBigint: nullable(flag),
    attribute: nullable(savedAttribute()),
    size: nullable(integerIn(0)),
    firstSize: nullable(integerIn(0)),
    slots: nullable(listOf(savedAttribute())),
    keepsStorage: nullable(flag),
    isDeclared: nullable(flag),
  });
  return check('inputs', saved, listOf(shape), 'INVALID_MODEL').map(({ slots, isBigint, ...field }) =>
    withoutNulls<Field>({
      ...field,
      ...declaredField(field.name, field.type),
      ...(isBigint && { type: 'bigint' }),
      slots: constantSlots(slots),
    }),
  );
}
