import * as node from 'cinderml/node';
import { runSuite } from '../suite/index.js';
import * as portable from './portable.js';

console.log(JSON.stringify(await runSuite({ ...portable, node })));
