import type { FileMetaData } from 'hyparquet';
import { holdsAt, viewOf } from '../../../base/bytes.js';
import { byteRangeOf, nextPage } from '../../parquet/pages.js';
import { crc32 } from './crc32.js';
import { damaged } from './damage.js';
import type { Folder } from './folder.js';
import type { ModelBudget } from './model-budget.js';

export const WRITER = 'cinderml';
const CHECKSUM_KEY = 'cinderml.pages';
const HADOOP_HEADER_BYTES = 8;

/** hyparquet-writer gives pages no checksums, so our files have one for all of them in their footer. */
export function checksumOf(pages: Uint8Array): { key: string; value: string } {
  return { key: CHECKSUM_KEY, value: `${pages.length} ${crc32(pages)}` };
}

/** Verifies our checksum and those that recent releases of Spark give pages, and counts what the pages expand to. */
export function checkPages(bytes: Uint8Array, metadata: FileMetaData, budget: ModelBudget): void {
  // Another writer may have passed the key on with other pages.
  const pairs = metadata.created_by === WRITER ? metadata.key_value_metadata : undefined;
  const saved = pairs?.find(({ key }) => key === CHECKSUM_KEY)?.value;
  if (saved && checksumOf(bytes.subarray(0, parseInt(saved))).value !== saved)
    throw damaged('It does not match its checksum');
  for (const { meta_data: chunk } of metadata.row_groups.flatMap(({ columns }) => columns)) {
    const [offset, end] = byteRangeOf(chunk!);
    const cursor = { view: viewOf(bytes), offset };
    let values = 0;
    while (cursor.offset < end) {
      const [header, page] = nextPage(cursor);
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

/** On a local disk, Spark writes a `.….crc` beside each file. Nothing else covers a Parquet file's footer. */
export async function checkAgainstHadoop(folder: Folder, path: string, bytes: Uint8Array): Promise<void> {
  const name = `.${path.slice(folder.path.length)}.crc`;
  const sums = await folder.files.get(name)?.bytes();
  if (!sums || sums.length < HADOOP_HEADER_BYTES || !holdsAt(sums, 0, 'crc\0')) return;
  const view = viewOf(sums);
  const span = view.getUint32(4);
  let isSame = sums.length === HADOOP_HEADER_BYTES + 4 * Math.ceil(bytes.length / span);
  for (let i = 0; isSame && i * span < bytes.length; i++)
    isSame = crc32(bytes.subarray(i * span, (i + 1) * span)) === view.getInt32(HADOOP_HEADER_BYTES + 4 * i);
  if (!isSame) throw damaged(`It is cut off or altered, as it does not match ${name}`, path);
}
