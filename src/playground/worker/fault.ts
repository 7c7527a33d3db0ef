import { CompileError, type MacroError } from "../../index.js";
import type { Fault } from "../protocol.js";

/** The run-time errors of both languages have a reason and a position. */
export function toFault(error: unknown): Fault {
  if (!(error instanceof Error)) return { message: String(error) };
  if (error instanceof CompileError) return { message: "The source has errors, and cannot be compiled." };
  if (!("reason" in error)) return { message: error.message };
  const { reason, line, column } = error as MacroError;
  return { message: reason, position: { line, column } };
}
