import { numberText, plural } from "../../model/report/format.js";
import type { Study } from "../../model/runtime/study/study.js";
import { Progress } from "../progress.js";
import { Transcript } from "./transcript.js";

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
  introduce(job: number, withScenario: boolean): void {
    if (this.#study.jobCount === 1 || job === this.#lastSpeaker) return;
    this.#lastSpeaker = job;
    const { scenario, replication } = this.#study.describeJob(job);
    this.#transcript.addHeading(`-- ${withScenario ? `${scenario}, replication` : "Replication"} ${replication} --\n`);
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
