/** What the service says of a word of a language. */
export interface Gloss {
  /** How it is written, starting with the word. `[ ]` marks what is optional. */
  readonly form: string;
  readonly meaning: string;
}

/** Entries by their word, in lower case. */
export function glossary<Syntax extends object>(
  rows: readonly (readonly [form: string, meaning: string, syntax?: Syntax])[],
): ReadonlyMap<string, Gloss & Partial<Syntax>> {
  return new Map(
    rows.map(([form, meaning, syntax]) => {
      const entry = { form, meaning, ...syntax } as Gloss & Partial<Syntax>;
      return [spellingOf(entry).toLowerCase(), entry];
    }),
  );
}

/** The word in the case that is customary for it. */
export function spellingOf({ form }: Gloss): string {
  return form.split(/[ (]/, 1)[0] ?? form;
}
