// Keeps the views up to date with the source: an edit is analysed, and a source without errors goes to the bench of
// its language.
import { isListing } from "../model/listing/detect.js";
import type { LanguageName } from "../service/document.js";
import type { Bench, Fittings } from "./benches/bench.js";
import { MacroBench } from "./benches/macro-bench.js";
import { ModelBench } from "./benches/model-bench.js";
import type { DataFile } from "./documents/data.js";
import { languageNouns, languageOf } from "./documents/recognise.js";
import type { Settings, Sheet } from "./documents/sheet.js";
import { byId } from "./dom.js";
import { CodeView } from "./editor/code-view.js";
import { SourceEditor } from "./editor/source-editor.js";
import type { Analysis, Source } from "./protocol.js";
import type { DataEvents } from "./views/data-list.js";
import { Form } from "./views/fields.js";
import { type GoTo, OutputView } from "./views/output.js";
import { ProblemsView, type Remark } from "./views/problems.js";
import { type Activity, Status } from "./views/status.js";
import { Tabs } from "./views/tabs.js";
import { newWorker } from "./workers.js";

const typingPauseMilliseconds = 150;

export interface Changes extends DataEvents {
  onEdit(text: string): void;
  onAdjust(settings: Settings): void;
  /** A text has come that does not belong in the open sheet. */
  onOtherText(language: LanguageName, text: string): void;
}

export class Workbench {
  readonly #fileWorker = newWorker(() => this.#showActivity());
  readonly #goTo: GoTo = (position) => this.#editor.goTo(position);
  readonly #output = new OutputView(this.#goTo);
  readonly #problems = new ProblemsView(this.#goTo);
  readonly #code = new CodeView();
  readonly #status = new Status({ onStop: () => this.#stop(), onRun: () => this.#analyse() });
  readonly #changes: Changes;
  readonly #form: Form;
  readonly #tabs: Tabs;
  readonly #editor: SourceEditor;
  readonly #benches: { readonly macro: MacroBench; readonly model: ModelBench };
  #source: Source = { language: "macro", name: "", text: "" };
  /** What the status says while nothing runs. */
  #rest: Activity = "idle";
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(changes: Changes) {
    this.#changes = changes;
    this.#form = new Form(changes.onAdjust);
    this.#tabs = new Tabs(this.#form);
    this.#editor = new SourceEditor({
      onEdit: (text) => this.#edit(text),
      onPaste: (text) => this.#divert(text),
      onFixWanted: (cursor) => this.#problems.focusFix(cursor),
    });
    const fittings: Fittings = {
      form: this.#form,
      output: this.#output,
      fileWorker: this.#fileWorker,
      goTo: this.#goTo,
      onBusyChange: () => this.#showActivity(),
      afterPause: (proceed) => this.#afterPause(proceed),
    };
    this.#benches = {
      macro: new MacroBench(fittings),
      model: new ModelBench({ ...fittings, problems: this.#problems, tabs: this.#tabs, dataEvents: changes }),
    };
  }

  open({ language, name, text, settings, files }: Sheet): void {
    this.#source = { language, name, text };
    this.#form.settings = settings;
    this.#editor.open(this.#source);
    this.#tabs.showLanguage(language);
    this.#problems.showDiagnostics([], () => []);
    this.#problems.showWarnings([]);
    this.#output.clear();
    this.#code.show("");
    for (const bench of Object.values(this.#benches)) bench.clear();
    this.supply(files);
    this.#analyse();
  }

  /** The sheet's data files have changed. */
  supply(files: readonly DataFile[]): void {
    this.#benches.model.supply(files);
  }

  get #bench(): Bench {
    return this.#benches[this.#source.language];
  }

  #edit(text: string): void {
    this.#changes.onEdit(text);
    this.#source = { ...this.#source, text };
    this.#cancel();
    this.#afterPause(() => this.#analyse());
  }

  /** A listing, or a text in the other language, would only give errors here. Returns whether it is such. */
  #divert(text: string): boolean {
    const language = languageOf(text);
    if (language === undefined || (language === this.#source.language && !isListing(text))) return false;
    // The editor is in the middle of a change.
    queueMicrotask(() => this.#changes.onOtherText(language, text));
    return true;
  }

  #afterPause(proceed: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.#rest = "idle";
      proceed();
      this.#showActivity();
    }, typingPauseMilliseconds);
    this.#showActivity();
  }

  #forgetPause(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #cancel(): void {
    this.#forgetPause();
    this.#fileWorker.cancel();
    this.#bench.cancel();
  }

  #stop(): void {
    this.#rest = "stopped";
    if (this.#timer !== undefined) this.#expire();
    this.#forgetPause();
    this.#fileWorker.stop();
    this.#bench.stop();
    this.#showActivity();
  }

  #expire(): void {
    for (const view of [this.#output, this.#code, this.#bench]) view.expire();
  }

  #showActivity(): void {
    const isRunning = this.#fileWorker.isBusy || this.#bench.isBusy;
    byId("views").ariaBusy = String(isRunning || this.#timer !== undefined);
    this.#status.show(isRunning ? "running" : this.#rest);
  }

  #analyse(): void {
    this.#cancel();
    const source = this.#source;
    let compiled: Analysis["compiled"];
    this.#fileWorker.start("analyse", source, {
      onUpdate: (analysis) => {
        compiled = analysis.compiled;
        this.#showAnalysis(analysis);
      },
      onEnd: (fault) => {
        this.#expire();
        if (fault) this.#output.end(fault, "");
        this.#rest = compiled ? "idle" : "blocked";
        if (compiled) {
          this.#code.show(compiled.code);
          this.#bench.run({ ...compiled, source });
        } else this.#bench.block();
        this.#showActivity();
      },
      onStop: () => {
        this.#expire();
        this.#output.stop();
      },
    });
  }

  #showAnalysis({ diagnostics, paths, compiled }: Analysis): void {
    this.#editor.mark(diagnostics);
    const advice = compiled ? undefined : this.#adviceOnLanguage();
    this.#problems.showDiagnostics(diagnostics, (diagnostic) => this.#editor.fixesOf(diagnostic), advice);
    this.#benches.model.expect(paths);
  }

  /** For a text that was typed, or saved, under the wrong language. */
  #adviceOnLanguage(): Remark | undefined {
    const { text } = this.#source;
    const language = languageOf(text);
    if (language === undefined || language === this.#source.language) return undefined;
    const [seeming, taken] = [languageNouns[language], languageNouns[this.#source.language]];
    return {
      text: `This looks like ${seeming}, and is being read as ${taken}.`,
      action: { name: `Open it as ${seeming}`, apply: () => this.#changes.onOtherText(language, text) },
    };
  }
}
