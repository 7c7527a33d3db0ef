export { CompileError, type Diagnostic } from "./source/diagnostic.js";
