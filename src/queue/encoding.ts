// Plain data as JSON, with nothing lost: JSON itself has no NaN, Infinity, -0, undefined or bytes. V8's own format has
// them, but an older release of Node cannot read what a newer one writes.
import { constants } from "node:buffer";
import { deflateRawSync, inflateRawSync } from "node:zlib";

/** A list stands for whatever its first item says. */
export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

const tags = { list: 0, undefined: 1, number: 2, bytes: 3 } as const;

export function toJson(value: unknown): Json {
  if (value === undefined) return [tags.undefined];
  if (Object.is(value, -0)) return [tags.number, "-0"];
  if (typeof value === "number") return Number.isFinite(value) ? value : [tags.number, String(value)];
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (Array.isArray(value)) return [tags.list, ...Array.from(value, toJson)];
  if (value instanceof Uint8Array) return [tags.bytes, Buffer.from(value).toString("base64")];
  const kind = Object.prototype.toString.call(value);
  if (kind !== "[object Object]") throw new TypeError(`${kind} cannot be sent through a queue.`);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, toJson(part)]));
}

export function fromJson(json: Json): unknown {
  if (typeof json !== "object" || json === null) return json;
  if (!Array.isArray(json)) return Object.fromEntries(Object.entries(json).map(([key, part]) => [key, fromJson(part)]));
  const [tag, text] = json;
  if (tag === tags.list) return json.slice(1).map(fromJson);
  if (tag === tags.number) return Number(text);
  return tag === tags.bytes ? new Uint8Array(Buffer.from(String(text), "base64")) : undefined;
}

export function toText(value: unknown): string {
  return JSON.stringify(toJson(value));
}

/** The bytes have a buffer of their own, so that they can be moved to another thread. */
export function compress(text: string): Uint8Array {
  return new Uint8Array(deflateRawSync(text, { level: 1 }));
}

/** The value whose `toText` was compressed. */
export function decode<Value>(bytes: Uint8Array): Value {
  const text = inflateRawSync(bytes, { maxOutputLength: constants.MAX_STRING_LENGTH }).toString();
  return fromJson(JSON.parse(text)) as Value;
}
