export type { MapOptions } from "./map.js";
export { createPool, type Pool, type PoolOptions } from "./pool.js";
