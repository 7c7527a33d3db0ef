import { fstatSync } from "node:fs";

/**
 * The messages of a model, on standard output, and the headings between them, on standard error. A write costs as
 * much as hundreds of events, so they are gathered until `flush`.
 */
export class Transcript {
  readonly #destinations = compareDestinations();
  #text = "";
  #headings = "";

  get isEmpty(): boolean {
    return this.#text === "" && this.#headings === "";
  }

  addText(text: string): void {
    this.#text += text;
  }

  addHeading(heading: string): void {
    if (this.#destinations === "unknown") this.flush();
    if (this.#destinations === "same") this.#text += heading;
    else this.#headings += heading;
  }

  flush(): void {
    if (this.#headings !== "") process.stderr.write(this.#headings);
    if (this.#text !== "") process.stdout.write(this.#text);
    this.#text = "";
    this.#headings = "";
  }
}

/** Only where the two streams end in one place does their order show. Some systems do not number pipes or consoles. */
function compareDestinations(): "same" | "different" | "unknown" {
  const [output, errors] = [fstatSync(1, { bigint: true }), fstatSync(2, { bigint: true })];
  if (output.ino === 0n || errors.ino === 0n) return "unknown";
  return output.dev === errors.dev && output.ino === errors.ino ? "same" : "different";
}
