// Verifies the FlatBuffers metadata of an Arrow file, since flechette trusts its lengths and offsets.
import { Type } from '@uwdata/flechette';
import { viewOf } from '../../base/bytes.js';
import { type Budget, STORED_BYTES } from '../columnar/budget.js';
import { ensure } from '../columnar/decode-error.js';
import { checkColumns, checkNesting } from '../table-limits.js';
import { FlatTable } from './flat-table.js';

/** The vtable offsets of each table's fields. */
const Message = { kind: 6, content: 8, bodyLength: 10, metadata: 12 };
const Schema = { fields: 6, metadata: 8 };
const Field = { name: 4, typeId: 8, type: 10, dictionary: 12, children: 14, metadata: 16 };
const RecordBatch = { nodes: 6, buffers: 8, variadicCounts: 12 };
const DictionaryBatch = { data: 6, isDelta: 8 };
const Footer = { schema: 6, dictionaries: 8, recordBatches: 10, metadata: 12 };
const [KEY, VALUE, SCALE, TIME_ZONE, UNION_IDS] = [4, 6, 6, 6, 6];
const [SCHEMA_MESSAGE, DICTIONARY_MESSAGE] = [1, 2];

/** The file's magic with its padding, and at its end the footer's length and the magic again. */
export const [HEAD_BYTES, TAIL_BYTES] = [8, 10];
const [BLOCK_BYTES, ENTRY_BYTES] = [24, 16];
/** Far more digits than a decimal of 256 bits has. */
const MAX_SCALE = 1000;

interface Block {
  readonly start: number;
  readonly end: number;
}

function checkMetadata(table: FlatTable, slot: number): void {
  for (const pair of table.tables(slot)) [KEY, VALUE].forEach((text) => pair.vector(text, 1));
}

export class MessageVerifier {
  /** At any depth. */
  private fields = 0;
  private leaves = 0;
  private deltas = 0;
  private hasSchema = false;
  /** A shared table is decoded at each reference, so the bytes visited are capped at a multiple of the input. */
  private readonly allowance: { bytes: number };

  constructor(
    byteLength: number,
    private readonly budget: Budget,
  ) {
    this.allowance = { bytes: byteLength * 8 };
  }

  stream(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) at = this.#message(bytes, at);
  }

  /** Gives where the file's dictionary batches and record batches are. */
  file(bytes: Uint8Array): { dictionaries: Block[]; batches: Block[] } {
    const view = viewOf(bytes);
    const tail = bytes.length - TAIL_BYTES;
    const footer = new FlatTable(view, tail - view.getInt32(tail, true), this.allowance);
    this.#schema(footer.table(Footer.schema));
    checkMetadata(footer, Footer.metadata);
    const [dictionaries, batches] = [Footer.dictionaries, Footer.recordBatches].map((slot) => {
      const { start: first, length } = footer.vector(slot, BLOCK_BYTES);
      return Array.from({ length }, (_, i) => {
        const start = Number(view.getBigInt64(first + i * BLOCK_BYTES, true));
        return { start, end: this.#message(bytes, start) };
      });
    });
    // flechette compares the offset of each dictionary with that of each record batch.
    this.budget.checkTemporary(dictionaries.length * batches.length);
    return { dictionaries, batches };
  }

  /** Gives where it ends. */
  #message(bytes: Uint8Array, start: number): number {
    const view = viewOf(bytes);
    const head = start + (view.getInt32(start, true) === -1 ? 8 : 4);
    const length = view.getInt32(head - 4, true);
    if (length === 0) return bytes.length;
    ensure(length > 0 && head + length <= bytes.length, 'a message is cut off');
    const message = new FlatTable(viewOf(bytes.subarray(head, head + length)), 0, this.allowance);
    const [kind, content] = [message.integer(Message.kind, 1), message.table(Message.content)];
    checkMetadata(message, Message.metadata);
    if (kind === SCHEMA_MESSAGE) this.#schema(content);
    else if (kind === DICTIONARY_MESSAGE) this.#dictionary(content);
    else ensure(this.#recordBatch(content) === this.fields, 'a batch lacks some columns');
    const bodyLength = message.integer(Message.bodyLength, 8);
    ensure(bodyLength >= 0 && head + length + bodyLength <= bytes.length, 'a message is cut off');
    return head + length + bodyLength;
  }

  #schema(schema: FlatTable): void {
    const { hasSchema, fields } = this;
    this.leaves = 0;
    for (const field of schema.tables(Schema.fields)) this.#field(field, 0, true);
    checkMetadata(schema, Schema.metadata);
    // Only the first schema is used.
    if (hasSchema) this.fields = fields;
    this.hasSchema = true;
  }

  /** The children of a dictionary-encoded field have no nodes in a record batch. */
  #field(field: FlatTable, depth: number, inRecordBatch: boolean): void {
    checkNesting(depth);
    this.fields += Number(inRecordBatch);
    field.vector(Field.name, 1);
    checkMetadata(field, Field.metadata);
    const typeId = field.integer(Field.typeId, 1);
    if (typeId === Type.Timestamp) field.table(Field.type).vector(TIME_ZONE, 1);
    if (typeId === Type.Union) field.table(Field.type).vector(UNION_IDS, 4);
    if (typeId === Type.Decimal)
      ensure(field.table(Field.type).integer(SCALE, 4) <= MAX_SCALE, 'a decimal has a false scale');
    const children = field.tables(Field.children);
    if (children.length === 0) checkColumns(++this.leaves);
    for (const child of children)
      this.#field(child, depth + 1, inRecordBatch && !field.has(Field.dictionary));
  }

  #dictionary(dictionary: FlatTable): void {
    this.#recordBatch(dictionary.table(DictionaryBatch.data));
    // flechette copies the list of earlier batches for each delta dictionary.
    if (dictionary.integer(DictionaryBatch.isDelta, 1)) this.budget.spend(++this.deltas * STORED_BYTES);
  }

  /** Gives its number of field nodes. */
  #recordBatch(batch: FlatTable): number {
    const buffers = batch.vector(RecordBatch.buffers, ENTRY_BYTES).length;
    const counts = batch.vector(RecordBatch.variadicCounts, 8);
    for (let i = 0; i < counts.length; i++)
      ensure(
        batch.view.getBigUint64(counts.start + i * 8, true) <= buffers,
        'a column lacks some of its text',
      );
    return batch.vector(RecordBatch.nodes, ENTRY_BYTES).length;
  }
}
