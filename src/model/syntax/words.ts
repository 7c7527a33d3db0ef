function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

export const sectionClosers = wordSet(`
  end_subroutine end_initialization end_termination end_arrival end_process end_preemption end_downtime
  end_distribution end_table end_macro end_scenario
`);

/** Words that are never names. Every other keyword counts only where it is expected. */
export const reservedWords = wordSet(`
  if then else while do until begin end goto break breakblk return int real inc dec
  and or not mod all exit inf infinite for with
  wait get jointly use free route move activate display pause prompt stop trace writeline xwrite
  ${[...sectionClosers].join(" ")}
`);

export const unsupportedStatements = wordSet("skip priority incentcost incloccost increscost setrate");

/** Tables of ProModel's that a model file cannot have. */
export const unsupportedDeclarations: ReadonlyMap<string, string> = new Map([
  ["network", "A path network"],
  ["path", "A path network"],
  ["path_network", "A path network"],
  ["conveyor", "A conveyor"],
  ["shift", "A shift calendar"],
  ["calendar", "A shift calendar"],
  ["cost", "Costing"],
]);

export const declarationWords = wordSet(`
  time_unit run warmup entity location resource variable attribute array distribution table file stream
  subroutine initialization termination arrival process preemption downtime
`);
