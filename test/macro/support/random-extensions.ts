// Works functions, constants, contracts, ranges and arrays into a random macro of `random-macros.ts`.

/** With `loops` there are ranges, arrays and a constant list too, which keep a macro from the kernels of `map`. */
export function extend(macro, index, seed, { loops }) {
  let state = (seed + 7919 * index) % 2147483646 || 1;
  const below = (count) => {
    state = (state * 48271) % 2147483647;
    return state % count;
  };
  const pick = (...choices) => choices[below(choices.length)];
  const number = (...choices) => ({ number: pick(...choices) });
  const operation = (operator, ...args) => ({ operator, args });
  const call = (name, ...args) => ({ call: name, args });
  const named = (symbol, name) => ({ symbol, name });

  const constants = [];
  const functions = [];
  const [array, table] = [named("array", "v"), named("constant", `t${index}`)];
  const hasArray = loops && below(3) > 0;
  if (loops)
    constants.push({ name: table.name, value: call("list", number(2), number(0.5, 3), call("sin", number(1))) });
  const scalars = () => constants.slice(loops ? 1 : 0).map(({ name }) => named("constant", name));

  /** `leaves` are what may be read there. */
  function fresh(leaves, depth) {
    const leaf = () => pick(number(0, 1, 2, 0.5, 3), ...scalars(), ...leaves, ...leaves);
    const operand = () => (depth > 0 ? fresh(leaves, depth - 1) : leaf());
    const node = pick(
      leaf,
      () => operation(pick(..."+-*/"), operand(), operand()),
      () => operation(pick(..."+*"), operand(), operand()),
      () => operation(pick("<", ">="), operand(), operand()),
      () => call(pick("abs", "sqrt", "cos", "floor"), operand()),
    )();
    return depth > 0 ? wrap(node, leaves) : node;
  }

  const rangeEnds = (leaves) => [
    pick(number(0, 0, 1, 0.5), number(0), fresh(leaves, 0)),
    pick(number(0, 2, 3), number(2), fresh(leaves, 0)),
  ];

  /** The node, or something new around it. */
  function wrap(node, leaves) {
    const other = () => fresh(leaves, 0);
    const applied = () => {
      const { name } = pick(...functions);
      return { call: "apply", name, args: pick([node, other()], [other(), node]) };
    };
    const ranged = () => {
      const position = named("local", pick("i", "j", "to"));
      const inner = [...leaves, position];
      const body = operation(pick(..."+*"), node, wrap(fresh(inner, 0), inner));
      const reducer = pick("sum", "sum", "product", "min", "max");
      return { call: "range", reducer, name: position.name, args: [body, ...rangeEnds(leaves)] };
    };
    const forms = [
      () => call("if", other(), ...pick([node, other()], [other(), node])),
      () => operation("+", node, call(pick("and", "or"), other(), wrap(other(), leaves), ...pick([], [other()]))),
      () => operation("-", node, call("not", other())),
      () =>
        operation("+", node, pick(call("gcd", number(6, 0), other()), call("round_decimal", other(), number(0, 1)))),
      () => operation("+", node, call(pick("mulmod", "powmod"), number(7, 2 ** 52), number(3, 5), number(10, 97))),
      () =>
        operation(
          "+",
          node,
          pick(call(pick("erf", "erfc", "gamma", "lgamma"), other()), call(pick("random", "normal"), other(), other())),
        ),
      ...(functions.length > 0 ? [applied, applied, applied, applied] : []),
      ...(loops
        ? [ranged, ranged, () => operation("+", node, call("element", table, pick(number(0, 2), other())))]
        : []),
    ];
    return below(5) === 0 ? pick(...forms)() : node;
  }

  for (const name of [`k${index}`, `log${index}`]) {
    constants.push({
      name,
      value: operation(pick(..."+*/"), number(2, 3), pick(number(0.5), ...scalars(), call("cos", number(1)))),
    });
  }
  for (const name of [`f${index}`, `g${index}`, `h${index}`]) {
    functions.push({ name, value: fresh([named("local", "x"), named("local", "a")], 2) });
  }

  const inputs = [1, 2].map((n) => ({ symbol: "$", n }));
  const inArray = (position) => call("element", array, position);
  const stored = hasArray ? [inArray(number(0)), inArray(number(1, 2)), call("length", array)] : [];
  const readable = [...inputs, { symbol: "@", n: 0 }, { symbol: "var", n: 0 }, ...stored];
  const isList = (node) => node.symbol === "$" && node.n > 2;

  function rewrite(node, leaves, parent) {
    if (isList(node))
      return loops && parent.call !== "element"
        ? pick(node, node, table, hasArray && leaves === readable ? array : node)
        : node;
    const rewritten = node.args ? { ...node, args: node.args.map((child) => rewrite(child, leaves, node)) } : node;
    // A sign before the 1 of `-1 ^ x` is printed with it.
    const mustStay = ["rexec", "assign", "push"].includes(node.call) || "number" in node;
    return mustStay ? rewritten : wrap(rewritten, leaves);
  }

  const puts = Array.from({ length: hasArray ? 1 + below(2) : 0 }, () => {
    const position = named("local", "i");
    const isRanged = below(2) === 0;
    const leaves = isRanged ? [...readable, position, inArray(position)] : readable;
    const place = isRanged ? position : pick(number(0, 1), number(2), fresh(leaves, 0));
    const args = [place, fresh(leaves, 1), ...(isRanged ? rangeEnds(readable) : [])];
    return { value: { call: "put", combine: pick(undefined, "+", "*"), name: isRanged && "i", args } };
  });
  const contracts = ["require", "ensure"].flatMap((kind) => {
    const leaves = kind === "ensure" ? [...readable, { symbol: "$", n: 0 }] : readable;
    const likely = operation("!=", pick(...leaves), number(2, 3, 0.5));
    return below(2) === 0
      ? []
      : [{ kind, value: pick(likely, likely, call("or", likely, fresh(leaves, 1)), fresh(leaves, 1)) }];
  });
  return {
    ...macro,
    constants,
    functions,
    contracts,
    arraySize: hasArray
      ? pick(number(3), number(4), number(4), operation("+", number(4), call("floor", inputs[1])))
      : undefined,
    variables: macro.variables.map((first) => first && rewrite(first, inputs)),
    clauses: [...macro.clauses.map((clause) => ({ ...clause, value: rewrite(clause.value, readable) })), ...puts],
  };
}
