export { startWorkers, stopWorkers, type WorkerOptions } from '../exec/workers/pool.js';
