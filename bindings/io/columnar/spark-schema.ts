// Spark's schema as JSON, which it keeps in a file's metadata. It marks vectors and holds ML attributes.
import { checkLimit } from '../../base/limits.js';
import { flag, integerIn, isRecord, listOf, oneOf, text } from '../../base/validation.js';
import type { Column } from '../../columns/column.js';
import { Table } from '../../columns/table.js';
import { VectorColumn } from '../../columns/vector-column.js';
import { isNumeric } from '../../types/data-type.js';
import type { Attribute, Field } from '../../types/field.js';
import { storedType } from './column-types.js';
import type { FileColumn } from './nested-type.js';

export const SPARK_SCHEMA_KEY = 'org.apache.spark.sql.parquet.row.metadata';
const KINDS = ['numeric', 'nominal', 'binary'] as const;
const PLAIN_SLOT: Attribute = { kind: 'numeric' };

function attributeJson({ name, labels, categories, ordinal }: Attribute): object {
  return { name, vals: labels, num_vals: labels ? undefined : categories, ord: ordinal };
}

function slotsJson(slots: readonly Attribute[]): object {
  const byKind: Partial<Record<Attribute['kind'], object[]>> = {};
  slots.forEach((slot, idx) => {
    if (slot.kind !== 'numeric' || slot.name !== undefined)
      (byKind[slot.kind] ??= []).push({ idx, ...attributeJson(slot) });
  });
  return byKind;
}

function mlAttributes({ attribute, size, slots }: Field): object | undefined {
  if (attribute) return { type: attribute.kind, ...attributeJson(attribute) };
  const all = slots?.();
  if (all) return { attrs: slotsJson(all), num_attrs: all.length };
  return size === undefined ? undefined : { num_attrs: size };
}

export function sparkSchemaOf({ fields }: Table): string {
  const described = fields.map((field) => ({
    name: field.name,
    type: storedType(field.logicalType ?? field.type).json,
    nullable: true,
    metadata: { ml_attr: mlAttributes(field) },
  }));
  return JSON.stringify({ type: 'struct', fields: described });
}

function attributeFrom(kind: Attribute['kind'], json: Record<string, unknown>): Attribute {
  const parts = {
    name: text.read(json.name),
    labels: listOf(text).read(json.vals),
    categories: integerIn(0).read(json.num_vals),
    ordinal: flag.read(json.ord),
  };
  return { kind, ...Object.fromEntries(Object.entries(parts).filter(([, value]) => value !== undefined)) };
}

function slotsFrom(size: number, byKind: Record<string, unknown>): Attribute[] {
  checkLimit('vectorSize', size, () => `The file describes each of a vector's ${size} slots.`);
  const slots = new Array<Attribute>(size).fill(PLAIN_SLOT);
  const slotIndex = integerIn(0, size - 1);
  for (const kind of KINDS) {
    for (const json of recordsIn(byKind[kind])) {
      const slot = slotIndex.read(json.idx);
      if (slot !== undefined) slots[slot] = attributeFrom(kind, json);
    }
  }
  return slots;
}

function recordsIn(list: unknown): Record<string, unknown>[] {
  return Array.isArray(list) ? list.filter(isRecord) : [];
}

function describedField(field: Field, column: Column, json: unknown): Field {
  if (!isRecord(json)) return field;
  if (isNumeric(field.type))
    return { ...field, attribute: attributeFrom(oneOf(...KINDS).read(json.type) ?? 'numeric', json) };
  const size = integerIn(0).read(json.num_attrs);
  if (!(column instanceof VectorColumn) || size === undefined || column.firstOfOtherSize(size) >= 0)
    return field;
  const { attrs } = json;
  let slots: Attribute[] | undefined;
  return isRecord(attrs)
    ? { ...field, size, slots: () => (slots ??= slotsFrom(size, attrs)) }
    : { ...field, size };
}

function sparkFields(schema: string): Record<string, unknown>[] {
  try {
    return recordsIn(JSON.parse(schema).fields);
  } catch {
    return [];
  }
}

/**
 * A function that makes a table with the ML attributes of a Spark schema. Other tools pass a schema on while they change
 * the columns, so whatever does not fit the data is ignored.
 */
export function attributesIn(schema = ''): (read: readonly FileColumn[], rowCount: number) => Table {
  const attributes = new Map(
    sparkFields(schema).map(({ name, metadata }) => [name, isRecord(metadata) && metadata.ml_attr]),
  );
  return (read, rowCount) => {
    const fields = read.map(([field, column]) => describedField(field, column, attributes.get(field.name)));
    const columns = read.map(([, column]) => column);
    return new Table(fields, columns, rowCount);
  };
}
