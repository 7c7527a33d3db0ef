// What a running study shows on the terminal: its progress, the model's messages, and the questions of PROMPT.
import { fstatSync } from "node:fs";
import { createInterface, type Interface } from "node:readline";
import { numberText, plural } from "../../model/report/format.js";
import type { Prompt } from "../../model/runtime/kernel/host.js";
import { numeralValue } from "../../model/runtime/study/option-values.js";
import type { Study } from "../../model/runtime/study/study.js";
import { inert } from "../output.js";
import { Progress } from "../progress.js";

const tickMilliseconds = 50;

/** How far a study is, on a terminal. It makes way for the model's messages and questions. */
export class StudyProgress {
  readonly #study: Study;
  readonly #running = new Map<number, { readonly clock: number; readonly end: number }>();
  readonly #line: Progress;
  readonly #transcript = new Transcript();
  readonly #timer = setInterval(() => this.#isHidden || this.#line.show(this.#done), tickMilliseconds);
  #done = 0;
  #isHidden = false;
  #lastSpeaker: number | undefined;

  constructor(study: Study, describe?: () => string) {
    this.#study = study;
    this.#line = new Progress(describe ?? ((done) => this.#describe(done)));
  }

  advance(job: number, clock: number, end: number): void {
    this.#running.set(job, { clock, end });
  }

  finish(job: number): void {
    this.#running.delete(job);
    this.#done++;
  }

  /** With several jobs, a heading on standard error tells whose messages and questions follow. */
  introduce(job: number): void {
    if (this.#study.jobCount === 1 || job === this.#lastSpeaker) return;
    this.#lastSpeaker = job;
    const { scenario, replication } = this.#study.describeJob(job);
    this.#transcript.addHeading(
      `-- ${this.#study.plans.length > 1 ? `${scenario}, replication` : "Replication"} ${replication} --\n`,
    );
  }

  print(text: string): void {
    this.#transcript.addText(text);
  }

  flush(): void {
    if (!this.#transcript.isEmpty) this.#line.clear();
    this.#transcript.flush();
  }

  async hiddenDuring<Result>(step: () => Promise<Result>): Promise<Result> {
    this.#isHidden = true;
    this.#line.clear();
    this.flush();
    const result = await step();
    this.#isHidden = false;
    return result;
  }

  close(): void {
    clearInterval(this.#timer);
    this.#line.clear();
    this.flush();
  }

  #describe(done: number): string {
    const running = [...this.#running.values()];
    const share = running.reduce((sum, { clock, end }) => sum + clock / end, done) / this.#study.jobCount;
    const openEnded = running.find(({ end }) => end === Infinity);
    const extent = openEnded ? `clock ${numberText(openEnded.clock)}` : `${Math.floor(100 * share) || 0}%`;
    return `${done.toLocaleString("en-US")} of ${plural(this.#study.jobCount, "replication")} finished, ${extent}`;
  }
}

/**
 * The messages of a model, on standard output, and the headings between them, on standard error. A write costs as
 * much as hundreds of events, so they are gathered until `flush`.
 */
class Transcript {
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

/** Puts the questions of PROMPT on the terminal. Standard input is left alone until the first one. */
export class Prompter {
  #reader: Interface | undefined;
  #lines: AsyncIterator<string, undefined> | undefined;

  /** Asks until it gets an answer. An empty line, the end of the input or an interrupt gives none. */
  async ask({ message, value, choices }: Prompt, interrupt: AbortSignal): Promise<number | undefined> {
    this.#reader ??= createInterface({ input: process.stdin, terminal: false, signal: interrupt });
    this.#lines ??= this.#reader[Symbol.asyncIterator]();
    const menu = choices.map(({ label }, index) => `\n  ${index + 1}. ${label}`).join("");
    const preset = choices.length > 0 ? (choices.find((choice) => choice.value === value)?.label ?? value) : value;
    process.stderr.write(inert(`${message}${menu}\n`));
    for (;;) {
      process.stderr.write(inert(`${choices.length > 0 ? "Choice" : "Number"} [${preset}]: `));
      const line = (await this.#lines.next()).value?.trim();
      if (!line) return undefined;
      const number = numeralValue(line);
      const answer = choices.length > 0 ? choices[(number ?? 0) - 1]?.value : number;
      if (answer !== undefined) return answer;
    }
  }

  close(): void {
    this.#reader?.close();
  }
}
