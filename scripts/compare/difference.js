import { inspect } from "node:util";

/** What `run` returns, or what it throws, as plain data. */
export function outcome(run) {
  try {
    return { result: run() };
  } catch (error) {
    return { error: { ...error, name: error.name, message: error.message } };
  }
}

const decimal = /(\d+(?:\.\d+)?(?:e[-+]?\d+)?)/;
const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);
const isRecord = (value) => typeof value === "object" && value !== null && !isList(value);
const show = (value) => inspect(value, { depth: 2, maxArrayLength: 6, maxStringLength: 400, breakLength: Infinity });

/**
 * The first place where `now` is not what `released` was, as text, or undefined. A field that was only added is no
 * difference, nor is one whose path `ignore` matches. With a `tolerance`, numbers, in text too, may be that far apart:
 * relatively above 1, and absolutely below.
 */
export function firstDifference(released, now, { tolerance = 0, ignore } = {}) {
  const isClose = (left, right) =>
    Object.is(left, right) ||
    (tolerance > 0 && Math.abs(left - right) / Math.max(1, Math.abs(left), Math.abs(right)) <= tolerance);

  function readsAlike(left, right) {
    const [lefts, rights] = [left.split(decimal), right.split(decimal)];
    const isAlike = (part, index) => (index % 2 === 0 ? part === rights[index] : isClose(+part, +rights[index]));
    return lefts.length === rights.length && lefts.every(isAlike);
  }

  function firstAmong(keys, left, right, pathOf) {
    for (const key of keys) {
      const found = search(left[key], right[key], pathOf(key));
      if (found) return found;
    }
    return undefined;
  }

  function search(left, right, path) {
    if (Object.is(left, right) || ignore?.test(path)) return undefined;
    if (isRecord(left) && isRecord(right) && "error" in left === "error" in right) {
      return firstAmong(Object.keys(left), left, right, (key) => (path ? `${path}.${key}` : key));
    }
    if (isList(left) && isList(right)) {
      const indexes = (left.length > right.length ? left : right).keys();
      return firstAmong(indexes, left, right, (index) => `${path}[${index}]`);
    }
    if (typeof left === "number" && typeof right === "number" && isClose(left, right)) return undefined;
    if (tolerance > 0 && typeof left === "string" && typeof right === "string" && readsAlike(left, right)) {
      return undefined;
    }
    return `${path}\n  released: ${show(left)}\n  now:      ${show(right)}`;
  }

  return search(released, now, "");
}
