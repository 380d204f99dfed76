import type { FileMetaData } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { checkStruct, cursorIn, nextBytes } from '../../parquet/cursor.js';
import { crc32 } from './crc32.js';
import { damaged } from './damage.js';
import type { ModelBudget } from './model-budget.js';

export const WRITER = 'cinderml';
const CHECKSUM_KEY = 'cinderml.pages';

/** hyparquet-writer gives pages no checksums, so our files have one for all of them in their footer. */
export function checksumOf(pages: Uint8Array): { key: string; value: string } {
  return { key: CHECKSUM_KEY, value: `${pages.length} ${crc32(pages)}` };
}

function checkFooterChecksum(
  bytes: Uint8Array,
  { created_by: writer, key_value_metadata: pairs }: FileMetaData,
): void {
  // Another writer may have passed the key on with other pages.
  const saved = writer === WRITER && pairs?.find(({ key }) => key === CHECKSUM_KEY)?.value;
  if (saved && checksumOf(bytes.subarray(0, parseInt(saved))).value !== saved)
    throw damaged('It does not match its checksum');
}

/** Verifies the checksums that recent releases of Spark give pages, and counts what the pages expand to. */
export function checkPages(bytes: Uint8Array, metadata: FileMetaData, budget: ModelBudget): void {
  checkFooterChecksum(bytes, metadata);
  for (const { meta_data: chunk } of metadata.row_groups.flatMap(({ columns }) => columns)) {
    const cursor = cursorIn(bytes);
    cursor.offset = Number(chunk!.dictionary_page_offset || chunk!.data_page_offset);
    const end = cursor.offset + Number(chunk!.total_compressed_size);
    let values = 0;
    while (cursor.offset < end) {
      checkStruct(cursor);
      const header = parquetHeader(cursor);
      const page = nextBytes(cursor, header.compressed_page_size);
      if (header.crc !== undefined && crc32(page) !== header.crc)
        throw damaged('A page does not match its checksum');
      if (!(header.uncompressed_page_size >= 0)) throw damaged("A page's header is altered");
      budget.expand(header.uncompressed_page_size);
      values += (header.data_page_header_v2 ?? header.data_page_header)?.num_values ?? 0;
    }
    if (cursor.offset !== end || values !== Number(chunk!.num_values))
      throw damaged("A column's pages do not agree with its description");
  }
}
