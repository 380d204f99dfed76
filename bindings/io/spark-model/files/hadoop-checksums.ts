import { holdsAt, viewOf } from '../../../base/bytes.js';
import { crc32 } from './crc32.js';
import { damaged } from './damage.js';
import type { Folder, SavedFile } from './folder.js';

const HEADER_BYTES = 8;

/** On a local disk, Spark writes a `.….crc` beside each file. Nothing else covers a Parquet file's footer. */
export async function checkAgainstHadoop(
  folder: Folder,
  { path }: SavedFile,
  bytes: Uint8Array,
): Promise<void> {
  const name = `.${path.slice(folder.path.length)}.crc`;
  const sums = await folder.files.get(name)?.bytes();
  if (!sums || sums.length < HEADER_BYTES || !holdsAt(sums, 0, 'crc\0')) return;
  const view = viewOf(sums);
  const span = view.getUint32(4);
  let isSame = sums.length === HEADER_BYTES + 4 * Math.ceil(bytes.length / span);
  for (let i = 0; isSame && i * span < bytes.length; i++)
    isSame = crc32(bytes.subarray(i * span, (i + 1) * span)) === view.getInt32(HEADER_BYTES + 4 * i);
  if (!isSame) throw damaged(`It is cut off or altered, as it does not match ${name}`, path);
}
