export type { MapOptions, PoolOptions } from "./options.js";
export { createPool, type Pool } from "./pool.js";
