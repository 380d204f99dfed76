import type { FileMetaData } from 'hyparquet';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { crc32 } from './crc32.js';
import { damaged, MOST_VALUES } from './damage.js';

/** No codec of Parquet's shrinks a page of real values by more than this, with a few bytes' allowance. */
const MOST_EXPANSION = 2 ** 16;

/** hyparquet trusts a page's counts and ignores its checksum, which Spark has written since 3.2. */
export function checkPages(bytes: Uint8Array, { row_groups: groups }: FileMetaData): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let [allValues, allBytes] = [0, 0];
  for (const { meta_data: chunk } of groups.flatMap(({ columns }) => columns)) {
    const reader = { view, offset: Number(chunk!.dictionary_page_offset || chunk!.data_page_offset) };
    const end = reader.offset + Number(chunk!.total_compressed_size);
    let values = 0;
    while (reader.offset < end) {
      const header = deserializeTCompactProtocol(reader);
      const { field_2: size, field_3: packedSize, field_4: checksum, field_7: dictionary } = header;
      const count = (header.field_5 ?? header.field_8 ?? dictionary).field_1;
      const isSound = packedSize >= 0 && size >= 0 && size <= packedSize * MOST_EXPANSION && count >= 0;
      if (!isSound || (dictionary && count > size)) throw damaged("A page's header is altered");
      const page = bytes.subarray(reader.offset, (reader.offset += packedSize));
      if (checksum !== undefined && crc32(page) !== checksum)
        throw damaged('A page does not match its checksum');
      if (!dictionary) values += count;
    }
    [allValues, allBytes] = [allValues + values, allBytes + Number(chunk!.total_compressed_size)];
    if (
      reader.offset !== end ||
      values !== Number(chunk!.num_values) ||
      allValues > MOST_VALUES ||
      allBytes > bytes.length
    )
      throw damaged("A column's pages do not agree with its description");
  }
}
