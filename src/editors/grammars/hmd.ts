import { constants, contracts, functions, labels } from "../../service/macro/glossary.js";
import { anyOf, captures, finish, lineComments, name, number, plainName, type Rule } from "./patterns.js";

const expression: readonly Rule[] = [
  ...lineComments,
  { name: "string.quoted.double", match: '"[^"]*"' },
  { match: String.raw`${anyOf(["for"])}(?=\s+${name}\s*=)`, captures: captures("keyword.control") },
  { match: String.raw`(?<=[\w)\].])\s+${anyOf(["to"])}(?!\s*(?:$|[=,]))`, captures: captures("keyword.control") },
  { name: "variable.language", match: String.raw`[$&@%]\d+` },
  {
    match: String.raw`${anyOf(["mexec"])}\s*\(\s*(${name})`,
    captures: captures("support.function", "entity.name.function"),
  },
  { name: "support.function", match: String.raw`${anyOf(functions.keys())}(?=\s*[(:])` },
  { name: "support.constant", match: String.raw`${anyOf(constants.keys())}(?!\s*=(?!=))` },
  number,
  { name: "keyword.operator.comparison", match: "[<>=!]=|[<>]" },
  { name: "keyword.operator.assignment", match: "[-+*/^]?=" },
  { name: "keyword.operator.arithmetic", match: "[-+*/^]" },
  { name: "entity.name.function", match: String.raw`${name}(?=\s*\()` },
  plainName,
];

const definition: Rule = {
  name: "meta.macro",
  begin: String.raw`(?:^|(?<=;))\s*${anyOf(["macro"])}\s+(${name})`,
  beginCaptures: captures("storage.type.function", "entity.name.function"),
  // A macro that is not closed yet ends where the next begins.
  end: String.raw`${anyOf(["end_macro"])}|^(?=\s*${anyOf(["macro"])}\s+${name})`,
  endCaptures: captures("storage.type.function"),
  patterns: [
    {
      begin: String.raw`\G\s*\(`,
      end: String.raw`\)|(?=${anyOf(["end_macro"])})`,
      patterns: [...lineComments, { name: "variable.parameter", match: name }],
    },
    { match: String.raw`^\s*${anyOf(["var"])}(?=\s+${name})`, captures: captures("storage.type") },
    {
      name: "keyword.control",
      match: String.raw`${anyOf([...labels.keys(), ...contracts.keys()])}(?=\s*:)|${anyOf(["rexec"])}`,
    },
    { name: "variable.language", match: String.raw`\b_(?:\d+|[A-Za-z])\b` },
    { include: "#expression" },
  ],
};

export const hmd = finish("hmd", {
  patterns: [
    definition,
    {
      match: String.raw`(?:^|(?<=;))\s*${anyOf(["const"])}\s+(${name})`,
      captures: captures("storage.type", "variable.other.constant"),
    },
    {
      match: String.raw`(?:^|(?<=;))\s*(${name})(?=\s*\([^()]*\)\s*=(?!=))`,
      captures: captures("entity.name.function"),
    },
    { include: "#expression" },
  ],
  repository: { expression: { patterns: expression } },
});
