// Runs a macro file's statements, and shows one call of one macro.
import { byId } from "../dom.js";
import type { MacroOutline } from "../protocol.js";
import { CallView } from "../views/call-view.js";
import { Controls } from "../views/controls.js";
import { Fields } from "../views/fields.js";
import { Pictures } from "../views/pictures/pictures.js";
import { type JobWorker, newWorker } from "../workers.js";
import type { Bench, Fittings, Program } from "./bench.js";

const blocked = "Plots appear once the source has no errors";

export class MacroBench implements Bench {
  readonly #fittings: Fittings;
  /** The call has a worker of its own, so that it is traced even while a statement runs for ever. */
  readonly #callWorker: JobWorker;
  readonly #controls: Controls;
  readonly #call: CallView;
  readonly #pictures: Pictures;
  #program: Program | undefined;
  /** Those that the fields offer, which outlast an error in the text. */
  #macros: readonly MacroOutline[] = [];
  /** The macro that the views are of. */
  #shown: string | undefined;

  constructor(fittings: Fittings) {
    const { form, goTo, onBusyChange } = fittings;
    this.#fittings = fittings;
    this.#callWorker = newWorker(onBusyChange);
    this.#controls = new Controls(new Fields(form, () => this.#adjust()));
    this.#call = new CallView(goTo, {
      onTurn: (page) => {
        this.#turnTo(page);
        this.#runCall();
      },
      onFullSweep: () => this.#runCall({ isInFull: true }),
    });
    // Changing a picture's own fields does not repeat the call.
    const pictureFields = new Fields(form, () => {
      this.#controls.showReset();
      this.#pictures.refresh();
    });
    this.#pictures = new Pictures(pictureFields, onBusyChange);
  }

  get isBusy(): boolean {
    return this.#callWorker.isBusy || this.#pictures.isBusy;
  }

  clear(): void {
    this.cancel();
    this.#macros = [];
    this.#hide();
  }

  cancel(): void {
    this.#program = undefined;
    this.#callWorker.cancel();
    this.#pictures.expire();
  }

  expire(): void {
    this.#call.expire();
  }

  block(): void {
    if (byId("call").hidden) this.#hide(blocked);
  }

  run(program: Program): void {
    const { fileWorker, output } = this.#fittings;
    // A sheet opens at the page of the trace that it was left at.
    if (this.#macros.length > 0) this.#turnTo(0);
    this.#program = program;
    this.#macros = program.macros;
    fileWorker.start("statements", program.source, {
      onUpdate: (update) => output.print(update),
      onEnd: (fault) => output.end(fault, "Statements such as `x = mexec(Name, 10)` show their results here."),
      onStop: () => output.stop(),
    });
    this.#runCall();
  }

  stop(): void {
    this.#callWorker.stop();
    this.#pictures.stop();
  }

  #adjust(): void {
    // Another macro has other fields, which must be there before the next key, whatever the state of the text.
    const chosen = this.#controls.showCall(this.#macros)?.macro;
    if (chosen !== this.#shown) {
      const message = this.#program ? "" : blocked;
      this.#call.clear(message);
      this.#pictures.hide(message);
    }
    if (!this.#program) return;
    this.#callWorker.cancel();
    this.#call.expire();
    this.#pictures.expire();
    this.#turnTo(0);
    this.#fittings.afterPause(() => this.#runCall());
  }

  #hide(message?: string): void {
    this.#call.hide(message);
    this.#pictures.hide(message);
  }

  get #tracePage(): number {
    const page = Number(this.#fittings.form.settings.tracePage);
    return Number.isSafeInteger(page) && page > 0 ? page : 0;
  }

  #turnTo(page: number): void {
    const { form } = this.#fittings;
    if (page !== this.#tracePage) form.change({ ...form.settings, tracePage: String(page) });
  }

  #runCall({ isInFull = false } = {}): void {
    if (!this.#program) return;
    const { source, macros } = this.#program;
    const fields = this.#controls.showCall(macros);
    this.#shown = fields?.macro;
    if (!fields) {
      this.#hide("Define a macro to see it here");
      return;
    }
    const { macro, stop, args, sweep } = fields;
    const request = { ...fields, tracePage: this.#tracePage, sweep: sweep && { ...sweep, isInFull } };
    this.#callWorker.start("call", { ...source, ...request }, this.#call.begin(source.text, request));
    const outline = macros.find(({ name }) => name === macro);
    if (outline) this.#pictures.show({ call: { ...source, macro, stop, args }, outline });
  }
}
