// Keeps the views up to date with the source: an edit is analysed, and a source without errors is run.
import type { Settings, Sheet } from "./documents/sheet.js";
import { byId } from "./dom.js";
import { CodeView } from "./editor/code-view.js";
import { SourceEditor } from "./editor/source-editor.js";
import { JobWorker, workerCode } from "./job-worker.js";
import type { Analysis, Source } from "./protocol.js";
import { AnimationView } from "./views/animation-view.js";
import { CallView } from "./views/call-view.js";
import { Controls } from "./views/controls.js";
import { type GoTo, OutputView } from "./views/output.js";
import { Pictures } from "./views/pictures/pictures.js";
import { ReportView } from "./views/report-view.js";
import { type Activity, Status } from "./views/status.js";
import { Tabs } from "./views/tabs.js";

const typingPauseMilliseconds = 150;

export interface Changes {
  onEdit(text: string): void;
  onAdjust(settings: Settings): void;
}

export class Workbench {
  // The call has a worker of its own, so that it is traced even while a statement runs for ever.
  readonly #fileWorker = new JobWorker(() => this.#showActivity());
  readonly #callWorker = new JobWorker(() => this.#showActivity());
  readonly #goTo: GoTo = (position) => this.#editor.goTo(position);
  readonly #output = new OutputView(this.#goTo);
  readonly #call = new CallView(this.#goTo, (page) => this.#runCall(page));
  readonly #report = new ReportView();
  readonly #animation = new AnimationView(this.#goTo, () => this.#showActivity());
  readonly #code = new CodeView();
  readonly #tabs = new Tabs();
  readonly #status = new Status({ onStop: () => this.#stop(), onRun: () => this.#analyse() });
  readonly #editor: SourceEditor;
  readonly #controls: Controls;
  readonly #pictures: Pictures;
  #source: Source = { language: "macro", name: "", text: "" };
  /** Of the present text: undefined until that has been analysed, and if it has errors. */
  #compiled: Analysis["compiled"];
  /** What the status says while nothing runs. */
  #rest: Activity = "idle";
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor({ onEdit, onAdjust }: Changes) {
    this.#editor = new SourceEditor((text) => {
      onEdit(text);
      this.#source = { ...this.#source, text };
      this.#compiled = undefined;
      this.#cancel();
      this.#pictures.expire();
      this.#afterPause(() => this.#analyse());
    });
    this.#controls = new Controls((settings) => {
      onAdjust(settings);
      if (!this.#compiled) return;
      (this.#source.language === "model" ? this.#fileWorker : this.#callWorker).cancel();
      this.#pictures.expire();
      // Another macro has other fields, which must be there before the next key.
      this.#controls.showCall(this.#compiled.macros);
      this.#afterPause(() => (this.#source.language === "model" ? this.#runModel() : this.#runCall(0)));
    });
    const pictureFields = this.#controls.fieldsFor((settings) => {
      onAdjust(settings);
      this.#pictures.refresh();
    });
    this.#pictures = new Pictures(pictureFields, () => this.#showActivity());
  }

  open({ language, name, text, settings }: Sheet): void {
    this.#source = { language, name, text };
    this.#controls.load(settings);
    this.#editor.open(this.#source);
    this.#tabs.showLanguage(language);
    if (language === "model") this.#controls.showStudy([]);
    this.#output.showDiagnostics([]);
    this.#output.clear();
    this.#hideCall();
    this.#report.clear();
    this.#animation.clear();
    this.#code.show("");
    this.#analyse();
  }

  #afterPause(proceed: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      proceed();
      this.#showActivity();
    }, typingPauseMilliseconds);
    this.#showActivity();
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#fileWorker.cancel();
    this.#callWorker.cancel();
    this.#pictures.cancel();
    this.#animation.cancel();
  }

  #stop(): void {
    this.#rest = "stopped";
    this.#cancel();
    if (!this.#compiled) this.#expire();
    this.#showActivity();
  }

  #expire(): void {
    for (const view of [this.#output, this.#call, this.#report, this.#animation, this.#code]) view.expire();
  }

  #hideCall(message?: string): void {
    this.#call.hide(message);
    this.#pictures.hide(message);
  }

  #showActivity(): void {
    const isRunning = [this.#fileWorker, this.#callWorker, this.#pictures, this.#animation].some(
      ({ isBusy }) => isBusy,
    );
    byId("views").ariaBusy = String(isRunning || this.#timer !== undefined);
    this.#status.show(isRunning ? "running" : this.#rest);
  }

  #analyse(): void {
    this.#compiled = undefined;
    this.#cancel();
    this.#fileWorker.start("analyse", this.#source, {
      onUpdate: ({ diagnostics, compiled }) => {
        this.#compiled = compiled;
        this.#editor.mark(diagnostics);
        this.#output.showDiagnostics(diagnostics);
      },
      onEnd: (fault) => {
        this.#expire();
        if (fault) this.#output.end(fault, "");
        this.#rest = this.#compiled ? "idle" : "blocked";
        if (this.#compiled) this.#run(this.#compiled.code);
        else if (byId("call").hidden) this.#hideCall("Plots appear once the source has no errors");
        this.#showActivity();
      },
    });
  }

  #run(code: string): void {
    this.#code.show(code);
    if (this.#source.language === "model") {
      this.#runModel();
      return;
    }
    this.#fileWorker.start("statements", this.#source, {
      onUpdate: (update) => this.#output.print(update),
      onEnd: (fault) => this.#output.end(fault, "Statements such as `x = mexec(Name, 10)` show their results here."),
    });
    this.#runCall(0);
  }

  #runCall(tracePage: number): void {
    if (!this.#compiled) return;
    const fields = this.#controls.showCall(this.#compiled.macros);
    if (!fields) {
      this.#hideCall("Define a macro to see it here");
      return;
    }
    const request = { ...fields, tracePage };
    this.#rest = "idle";
    this.#callWorker.start("call", { ...this.#source, ...request }, this.#call.begin(this.#source.text, request));
    const outline = this.#compiled.macros.find(({ name }) => name === fields.macro);
    const { macro, stop, args } = fields;
    if (outline) this.#pictures.show({ call: { ...this.#source, macro, stop, args }, outline });
  }

  #runModel(): void {
    const request = this.#controls.showStudy(this.#compiled?.scenarios ?? []);
    this.#output.expire();
    this.#report.expire();
    this.#animation.show({ ...this.#source, ...request });
    this.#rest = "idle";
    this.#fileWorker.start(
      "simulate",
      { ...this.#source, ...request, workerCode },
      {
        onUpdate: (update) => {
          if (update.kind !== "report") return this.#output.print(update);
          this.#report.show(update.markup);
          for (const [path, text] of Object.entries(update.files)) this.#output.offerFile(path, text);
        },
        onEnd: (fault) => {
          this.#output.end(fault, "What the model shows with `DISPLAY` appears here.");
          if (fault) this.#report.clear("There is no report, since the run failed. The output says why.");
        },
      },
    );
  }
}
