import type * as ES from "estree";
import { printed } from "./print.js";

interface Form {
  readonly code: string;
  /** The places, in the runtime, of the declarations that the code names. */
  readonly uses: readonly number[];
}

/** A top-level declaration of a runtime, as the build prepares it in scripts/source-text.js. */
interface Declaration extends Form {
  readonly names: readonly string[];
  readonly isFunction?: true;
  /** Without its calls of the hook that tells of changes. */
  readonly unheard?: Form;
}

/** A runtime, from which an emitted module copies the declarations that it needs. */
export class InlineRuntime {
  readonly #read: () => string;
  #declarations: readonly Declaration[] | undefined;

  /** `read` gives the JSON of the declarations. It is large, so it is read only once a module is emitted. */
  constructor(read: () => string) {
    this.#read = read;
  }

  /** The declarations of `helpers` and of all they use, in the runtime's own order. */
  select(helpers: ReadonlySet<string>, { isHeard = true } = {}): ES.Statement[] {
    this.#declarations ??= JSON.parse(this.#read()) as Declaration[];
    const forms = this.#declarations.map((whole) => (isHeard ? whole : { ...whole, ...whole.unheard }));
    const wanted = new Set(forms.filter(({ names }) => names.some((name) => helpers.has(name))));
    for (const { uses } of wanted) for (const place of uses) wanted.add(forms[place] as Declaration);
    return forms
      .filter((form) => wanted.has(form))
      .map(({ isFunction, code }) => printed(isFunction ? "FunctionDeclaration" : "VariableDeclaration", code));
  }
}
