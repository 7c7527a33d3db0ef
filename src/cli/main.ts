import { dispatch } from "./dispatch.js";
import { guardStandardStreams } from "./streams.js";

guardStandardStreams();
void dispatch(process.argv.slice(2));
