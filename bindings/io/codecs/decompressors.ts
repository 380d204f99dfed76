// Both libraries write into the array that they are given, so a page cannot expand past its declared length.
import { gunzipSync } from 'fflate';
import { decompress } from 'fzstd';
import { allocate } from '../../base/typed-arrays.js';
import type { Decompress } from '../columnar/binary-file.js';

export const gunzip: Decompress = (bytes, length) => gunzipSync(bytes, { out: allocate(Uint8Array, length) });

export const unzstd: Decompress = (bytes, length) => decompress(bytes, allocate(Uint8Array, length));
