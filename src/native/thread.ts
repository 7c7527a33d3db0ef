// The script of an `Accelerator`, for the threads of a pool.
import { accelerate } from "./accelerator.js";

/** The thread that runs the script provides it. */
declare function offer(accelerator: typeof accelerate): void;

offer(accelerate);
