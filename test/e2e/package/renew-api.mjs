// Adds to `api.txt` what the packed library has gained. It fails, and writes nothing, if anything is lost.
import { installProject } from '../runtimes/harness/packed.mjs';
import { recordAdditions } from './api.mjs';

await recordAdditions(await installProject());
