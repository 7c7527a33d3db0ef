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

/** At the start of a line these also show that the section above lacks its closer. */
export const declarationWords = wordSet(`
  time_unit run warmup entity location resource variable attribute array distribution table file stream
  subroutine initialization termination arrival process preemption downtime
`);

// The words below were names before they were keywords. They count only where no name could stand.

/** These begin a declaration, but never end logic. */
export const plantDeclarationWords = wordSet(`
  start calendar shift skip_off_shift_downtimes cycle distance_unit network work_search park_search
  skip_off_shift_costs node_entry node_exit import export position measure period
`);

export const plantClosers = wordSet("end_calendar end_shift end_cycle end_network end_node_entry end_node_exit");

export const shiftHeadings = ["pre_off_shift", "off_shift", "pre_break", "on_break"] as const;

export const timeUnits = ["sec", "min", "hr", "day", "wk"] as const;

export const weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;
