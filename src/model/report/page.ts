// The report of a run, a comparison or an optimisation: HTML and SVG that need no script and no network.
import { checkOptionNames } from "../../source/options.js";
import type { Optimization } from "../optimize/interface.js";
import type { TimeUnit } from "../runtime/kernel/time.js";
import type { ScenarioResult } from "../runtime/study/results.js";
import { isBaseline } from "../runtime/study/settings.js";
import type { Comparison, RunResult } from "../studies/driver.js";
import { scenarioBars, statesSection, utilizationSection } from "./bars.js";
import { messagesSection, savedReportsSection, tablesSection } from "./details.js";
import { type FlowDiagram, flowSection } from "./flow-diagram.js";
import { levelText, plural } from "./format.js";
import { histogramSection } from "./histograms.js";
import { comparisonSection, intervalSection } from "./intervals.js";
import { variedParameters } from "./key-figures.js";
import { aside, type Content, disclosure, html, section } from "./markup.js";
import { measureBars, measureTiles } from "./measures.js";
import { optimizationReport } from "./optimization/page.js";
import { facts, parameterFacts, periodText, tiles } from "./overview.js";
import { comparedPeriods, periodSection } from "./period-charts.js";
import { growthWarnings, precisionLines, warmupSection } from "./run-length.js";
import { pageStyles, reportStyles } from "./styles.js";
import { timeSection } from "./time-charts.js";
import { distinctWarnings } from "./warnings.js";

export { reportStyles };

export interface ReportOptions {
  /** The heading, such as the name of the model. */
  readonly title?: string | undefined;
  /** Shown at the top, among the warnings. */
  readonly notice?: string | undefined;
}

/** The command line and the playground carry a graph library, and so have a diagram to add. */
interface FullOptions extends ReportOptions {
  readonly diagramOf?: (result: ScenarioResult) => FlowDiagram | undefined;
}

/** A whole, self-contained page. Its charts over time need a run with the option `timeline`. */
export function renderReport(result: RunResult | Comparison | Optimization, options: ReportOptions = {}): string {
  checkArguments(result, options);
  return reportPage(result, options);
}

export function reportPage(result: RunResult | Comparison | Optimization, options: FullOptions): string {
  const { title = "candidates" in result ? "Optimisation report" : "Simulation report" } = options;
  const head = html`
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="icon" href="data:,">
    <title>${title}</title>`;
  return `<!doctype html>
<html lang="en">
<head>${head.source}<style>${pageStyles}${reportStyles}</style></head>
<body><main>${reportMarkup(result, { ...options, title })}</main></body>
</html>
`;
}

function checkArguments(result: unknown, options: ReportOptions): void {
  const { timeUnit, replications, scenarios, candidates } = Object(result) as Record<string, unknown>;
  if (timeUnit === undefined || !Array.isArray(candidates ?? scenarios ?? replications)) {
    throw new TypeError("renderReport takes the whole result of `run`, `compare` or `optimize`.");
  }
  checkOptionNames(options, ["title", "notice"]);
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && typeof value !== "string") throw new TypeError(`The option ${name} must be a string.`);
  }
}

/** One element, for another page to embed beside `reportStyles`. It follows that page's `color-scheme`. */
export function reportMarkup(result: RunResult | Comparison | Optimization, options: FullOptions = {}): string {
  const content = "candidates" in result ? optimizationReport(result, options) : studyReport(result, options);
  return html`<div class="mexec-report">${content}</div>`.source;
}

function studyReport(result: RunResult | Comparison, { title, notice, diagramOf }: FullOptions): Content {
  const { timeUnit, seed } = result;
  const level = levelText(result.confidence);
  const results = "scenarios" in result ? result.scenarios : [result];
  const first = results[0] as ScenarioResult;
  const isComparison = results.length > 1;
  const precision = precisionLines(result.precision ?? []);
  const warnings = [
    ...(notice ? [notice] : []),
    ...distinctWarnings(results).map(({ message }) => message),
    ...precision.flatMap(({ text, isMet }) => (isMet ? [] : text)),
    ...growthWarnings(results),
  ];
  const header = html`
    <header>
      ${title !== undefined && html`<h1>${title}</h1>`}
      ${facts([
        isComparison ? plural(results.length, "scenario") : !isBaseline(first.scenario) && `Scenario ${first.scenario}`,
        plural(first.replications.length, "replication") + (isComparison ? " of each" : ""),
        (first.replications[0]?.replication ?? 1) > 1 && `from number ${first.replications[0]?.replication}`,
        !isComparison && periodText(first, timeUnit),
        `seed ${seed}`,
      ])}
      ${parameterFacts(first, variedParameters(results))}
      ${precision.map(({ text, isMet }) => isMet && aside(text))}
      ${warnings.map((text) => html`<p class="warning">${text}</p>`)}
    </header>`;
  const bodyOf = (each: ScenarioResult): Content => scenarioBody(each, diagramOf?.(each), timeUnit, level);
  const body = "scenarios" in result ? comparisonBody(result, level, bodyOf) : bodyOf(result);
  return [header, body];
}

function comparisonBody(
  { scenarios, timeUnit }: Comparison,
  level: string,
  bodyOf: (result: ScenarioResult) => Content,
): Content {
  const each = scenarios.map((result) =>
    disclosure(html`${result.scenario} <small>${periodText(result, timeUnit)}</small>`, bodyOf(result)),
  );
  return [
    measureBars(scenarios),
    scenarioBars(scenarios, timeUnit),
    comparisonSection(scenarios, timeUnit, level),
    comparedPeriods(scenarios, timeUnit, level),
    section("Each scenario", "Open one for its charts and tables.", html`<div class="scenarios">${each}</div>`),
  ];
}

function scenarioBody(
  result: ScenarioResult,
  diagram: FlowDiagram | undefined,
  timeUnit: TimeUnit,
  level: string,
): Content {
  return [
    measureTiles(result),
    tiles(result.summary, timeUnit),
    periodSection(result, timeUnit, level),
    utilizationSection(result.summary),
    flowSection(result, diagram),
    statesSection(result.summary),
    timeSection(result, timeUnit),
    warmupSection(result, timeUnit),
    histogramSection(result, timeUnit),
    intervalSection(result, timeUnit, level),
    tablesSection(result, timeUnit, level),
    savedReportsSection(result, timeUnit),
    messagesSection(result),
  ];
}
