import type { FileMetaData } from 'hyparquet';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { crc32 } from './crc32.js';
import { damaged, MOST_VALUES } from './damage.js';

/** Not even zstd shrinks a page of zeros by more than this. */
const MOST_EXPANSION = 2 ** 16;

export const WRITER = 'cinderml';
const CHECKSUM_KEY = 'cinderml.pages';

/** hyparquet-writer gives pages no checksums, so our files have one for all of them in their footer. */
export function checksumOf(pages: Uint8Array): { key: string; value: string } {
  return { key: CHECKSUM_KEY, value: `${pages.length} ${crc32(pages)}` };
}

function checkOurs(bytes: Uint8Array, { created_by: writer, key_value_metadata: pairs }: FileMetaData): void {
  // Another writer may have passed the key on with other pages.
  const saved = writer === WRITER && pairs?.find(({ key }) => key === CHECKSUM_KEY)?.value;
  if (saved && checksumOf(bytes.subarray(0, parseInt(saved))).value !== saved)
    throw damaged('It does not match its checksum');
}

/** hyparquet trusts a page's counts and ignores its checksum, which recent releases of Spark write. */
export function checkPages(bytes: Uint8Array, metadata: FileMetaData): void {
  checkOurs(bytes, metadata);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let [allValues, allBytes] = [0, 0];
  for (const { meta_data: chunk } of metadata.row_groups.flatMap(({ columns }) => columns)) {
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
