import { expect, test } from "vitest";
import { parseAddress } from "../../src/queue/address.js";
import { compress, decode, toText } from "../../src/queue/encoding.js";

test("plain data comes back with every bit, key and order", () => {
  const value = {
    numbers: [0, -0, Number.NaN, Infinity, -Infinity, 5e-324, 0.1 + 0.2, Number.MAX_VALUE],
    missing: undefined,
    nothing: null,
    lookalikes: [[1], [2, "NaN"], [], [[0]], "-0"],
    text: "é \u{1F600} \ud800 \0",
    bytes: Uint8Array.of(0, 255, 7).subarray(1),
    ...JSON.parse('{ "__proto__": { "count": 3 } }'),
  };
  const copy = decode(compress(toText(value)));
  expect(copy).toStrictEqual(value);
  expect(Object.keys(copy)).toEqual(Object.keys(value));
});

test.each([new Map(), new Float64Array(1), () => 1, 1n])("%o is refused, and not sent as something else", (value) => {
  expect(() => toText({ value })).toThrow("cannot be sent");
});

test.each([
  ["redis://host", "redis://host:6379", { host: "host", port: 6379, db: 0, password: "" }],
  [" redis://ann:a%2Fb@c@host:7/3\n", "redis://host:7/3", { username: "ann", password: "a/b@c", port: 7, db: 3 }],
  ["rediss://:secret@host/", "rediss://host:6379", { password: "secret", tls: { servername: "host" } }],
  ["rediss://[::1]:7", "rediss://[::1]:7", { host: "::1", tls: {} }],
])("the address %j", (text, name, options) => {
  expect(parseAddress(text)).toMatchObject({ name, options });
});

test.each([
  "",
  "host:6379",
  "redis://",
  "http://:secret@host",
  "redis://:secret#1@host",
  "redis://ann:12/secret@host",
  "redis://:secret%@host",
  "redis://host?password=secret",
])("%j is no address, and is not quoted", (text) => {
  expect(() => parseAddress(text)).toThrow(expect.objectContaining({ code: "invalid-address" }));
  expect(() => parseAddress(text)).not.toThrow("secret");
});
