/** For a page that holds nothing but the report. */
export const pageStyles = `
:root { color-scheme: light dark; background: light-dark(#f7f8fa, #12151a); }
body { margin: 0; }
main { max-width: 72rem; margin: 0 auto; padding: clamp(1rem, 4vw, 2.5rem); }
@page { margin: 12mm; }
@media print { :root { color-scheme: light; background: none; } main { padding: 0; } }
`;

/** Shows where a table goes on to the right. */
const scrollShadow = `
  .scroll:has(> table) {
    background:
      linear-gradient(var(--card) 0 0) right / 1rem 100% no-repeat local,
      linear-gradient(to left, light-dark(#0003, #fff3), transparent) right / 1rem 100% no-repeat,
      var(--card);
  }`;

/** Puts margins under their figures, where a table is short of width. */
const stackedCells = `
    th, td { padding-inline: .4rem; }
    thead th:is(.first, .margined, .difference) { padding-right: .4rem; }
    td small { display: block; min-width: 0; margin: 0; text-align: right; }
    .difference { white-space: normal; }
    .difference .strip { display: block; width: 4rem; margin-left: auto; }
`;

/** Paper can neither scroll nor unfold. */
const printed = `
    details::details-content { content-visibility: visible; }
    summary { list-style: none; break-after: avoid; }
    .note, .warning { break-inside: avoid; }
    .note:has(+ *) { break-after: avoid; }
    .scenarios > details + details { break-before: page; }
    .on-screen { display: none; }
    .on-paper { display: grid; grid-template-columns: minmax(0, 1fr); gap: .75rem; }
    .scroll { max-height: none !important; overflow: visible; }
    .scroll:has(> table) { border: 0; background: none; }
    pre { white-space: pre-wrap; overflow-wrap: anywhere; }
    .flow { break-inside: avoid; }
    .flow > svg { width: 100%; max-height: 22cm; }
    table {
      font-size: .75rem;
      ${stackedCells}
      th, td { padding: .2rem .3rem; }
      th:is(thead *, :first-child) { position: static; }
      thead th { max-width: 6rem; font-size: .7rem; overflow-wrap: break-word; }
      tbody th { min-width: 6rem; overflow-wrap: anywhere; }
      small { font-size: .7rem; }
      tr { break-inside: avoid; }
      .group { break-after: avoid; }
    }
`;

/** All rules are under `.mexec-report`, and the layout follows the width of that element. */
export const reportStyles = `
.mexec-report {
  --ink: light-dark(#1b2230, #e5e9f0);
  --muted: light-dark(#5a6475, #9aa5b6);
  --card: light-dark(#fff, #1a1f27);
  --rule: light-dark(#e1e5eb, #2c3440);
  --wash: light-dark(#f1f3f7, #222934);
  --accent: light-dark(#2563c9, #6aa5f8);
  container-type: inline-size;
  color: var(--ink);
  font: 15px/1.45 system-ui, sans-serif;
  font-variant-numeric: tabular-nums;
  print-color-adjust: exact;

  * { box-sizing: border-box; }
  h1 { margin: 0 0 .4rem; font-size: 1.8rem; line-height: 1.2; overflow-wrap: anywhere; }
  h2 { margin: 2.4rem 0 0; font-size: 1.25rem; break-after: avoid; }
  h3 { margin: 1.3rem 0 .6rem; font-size: .95rem; break-after: avoid; }
  small { color: var(--muted); font-size: .8rem; font-weight: 400; }
  code, pre { font: .82rem/1.5 ui-monospace, monospace; }
  .note { max-width: 52rem; margin: .25rem 0 .9rem; color: var(--muted); font-size: .875rem; overflow-wrap: anywhere; }
  :is(.bars, .charts, .scroll, details) + .note { margin: .6rem 0 0; }
  .name { min-width: 0; overflow-wrap: anywhere; }
  .facts, .legend {
    display: flex;
    flex-wrap: wrap;
    margin: 0 0 .5rem;
    padding: 0;
    list-style: none;
    color: var(--muted);
  }
  .facts { gap: .3rem .5rem; overflow-wrap: anywhere; }
  .facts li:not(:last-child, :has(code))::after { content: "·"; margin-left: .5rem; }
  .facts code { padding: .1rem .45rem; border: 1px solid var(--rule); border-radius: 5px; background: var(--card); }
  .warning {
    margin: .8rem 0 0; padding: .6rem .9rem; border-left: 4px solid #d99114; border-radius: 4px;
    background: light-dark(#fdf3dd, #33290f); white-space: pre-wrap; overflow-wrap: anywhere;
  }

  .tile, .panel, .chart, .scroll { border: 1px solid var(--rule); border-radius: 8px; background: var(--card); }
  .tile, .panel, .chart { min-width: 0; padding: .75rem .9rem; break-inside: avoid; }
  .tiles, .panels, .charts { display: grid; gap: .75rem; }
  .tiles { grid-template-columns: repeat(auto-fill, minmax(clamp(9.6rem, 45%, 11rem), 1fr)); margin-top: 1.3rem; }
  .panels { grid-template-columns: repeat(auto-fit, minmax(min(100%, 26rem), 1fr)); align-items: start; }
  .charts { grid-template-columns: repeat(auto-fill, minmax(min(100%, 18rem), 1fr)); }
  .tile { display: grid; align-content: start; }
  .tile .name, figcaption { font-size: .875rem; font-weight: 600; }
  .tile b { font-size: 1.55rem; font-weight: 650; }
  .panel h3 { margin-top: 0; overflow-wrap: anywhere; }
  .advice { margin: 0; }
  .headline { margin-top: 1.3rem; }

  .operation { --fill: light-dark(#2f6fd6, #4b8bec); --label: light-dark(#fff, #08111f); }
  .partlyFull { --fill: light-dark(#a9c8f5, #2c4f82); --label: var(--ink); }
  .moveLogic { --fill: #45b8a4; }
  .travel { --fill: #8fd694; }
  .setup { --fill: #b79af0; }
  .waiting { --fill: #f2cb5c; }
  .blocked { --fill: #ee8a45; }
  .down { --fill: light-dark(#a82a43, #c53a56); --label: #fff; }
  .idle { --fill: light-dark(#e6e9ef, #2b333f); --label: var(--muted); }
  .legend { gap: .1rem .9rem; font-size: .8rem; }
  .legend i {
    display: inline-block;
    width: .7rem;
    height: .7rem;
    margin-right: .35rem;
    border-radius: 2px;
    background: var(--fill);
  }
  .bars {
    display: grid;
    grid-template-columns: fit-content(34%) minmax(0, 1fr) auto;
    gap: .4rem 0;
    align-items: center;
    font-size: .875rem;
  }
  .bars .name { grid-column: 1; padding-right: .7rem; line-height: 1.2; }
  .bars .value { padding-left: .7rem; white-space: nowrap; }
  .value span { display: inline-block; min-width: 3.1em; text-align: right; }
  .bar { width: 100%; height: 1.25rem; border-radius: 3px; }
  .bar rect { fill: var(--fill); }
  .bar text { fill: var(--label, #1b2230); font-size: .72rem; text-anchor: middle; dominant-baseline: central; }
  .whisker { stroke: var(--ink); stroke-width: 1.5; }

  .chart { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 0 .4rem; margin: 0; padding-bottom: .4rem; }
  figcaption { grid-column: 1 / -1; margin-bottom: .5rem; }
  figcaption small { display: block; }
  .scale {
    display: grid;
    align-content: space-between;
    margin: -.35rem 0;
    color: var(--muted);
    font-size: .7rem;
    line-height: 1;
    text-align: right;
  }
  .plot { width: 100%; height: 5.5rem; overflow: visible; border-bottom: 1px solid var(--rule); }
  .uncounted { fill: var(--muted); opacity: .16; }
  .band { fill: var(--accent); opacity: .18; }
  .line {
    fill: none;
    stroke: var(--accent);
    stroke-width: 1.25;
    stroke-linejoin: round;
    vector-effect: non-scaling-stroke;
  }
  .column { fill: var(--accent); opacity: .7; }
  .mark { stroke: var(--ink); stroke-dasharray: 3 2; }
  .axis { grid-column: 2; width: 100%; height: 1.2rem; fill: var(--muted); font-size: .7rem; }
  .axis line, .zero { stroke: var(--muted); opacity: .6; }

  .scatter .plot { height: 11rem; }
  .scatter circle, .legend i[class^="is-"] { --fill: var(--muted); fill: var(--fill); }
  .legend i[class^="is-"] { border-radius: 50%; }
  :is(.scatter circle, .legend i).is-worse { opacity: .4; }
  :is(.scatter circle, .legend i).is-tied { --fill: var(--accent); opacity: .75; }
  :is(.scatter circle, .legend i).is-infeasible {
    fill: none;
    stroke: #ee8a45;
    background: none;
    outline: 1px solid #ee8a45;
    outline-offset: -1px;
  }
  .scatter circle.is-infeasible { outline: none; }
  :is(.scatter circle, .legend i).is-best { --fill: var(--ink); stroke: var(--card); }
  td.words { text-align: left; white-space: normal; }
  .settings tbody th { min-width: 0; }

  .flow > svg { display: block; min-width: 100%; margin: auto; fill: var(--muted); font-size: 12px; }
  .flow > .narrow { display: none; }
  @container (max-width: 44rem) { .flow > .narrow { display: block; } .flow > .broad { display: none; } }
  .flow .way, .flow .track { fill: none; stroke: light-dark(#98a2b3, #5d6879); stroke-linejoin: round; }
  .flow .track { stroke: var(--rule); stroke-width: 7; }
  .flow .head { fill: light-dark(#98a2b3, #5d6879); }
  .flow .place { fill: var(--wash); stroke: light-dark(#98a2b3, #5d6879); }
  .flow .title { fill: var(--ink); font-weight: 600; }
  .flow .count {
    fill: var(--ink);
    stroke: var(--card);
    stroke-width: 5;
    stroke-linejoin: round;
    paint-order: stroke;
    font-size: 11px;
    text-anchor: middle;
    dominant-baseline: central;
  }
  .flow .gauge { fill: var(--rule); }
  .flow .used { fill: var(--accent); }

  details { margin-top: .8rem; }
  summary { margin-bottom: .4rem; font-size: .95rem; font-weight: 600; cursor: pointer; overflow-wrap: anywhere; }
  .scenarios > details { padding-top: .7rem; border-top: 1px solid var(--rule); }
  .scenarios > details[open] { padding-bottom: 1.5rem; }
  .scenarios > details > summary { font-size: 1.1rem; }
  .scenarios h2 { margin-top: 1.8rem; font-size: 1.1rem; }
  .scroll { overflow: auto; }
  .scroll:has(tr:nth-child(61)), pre.scroll { max-height: 80vh; }
  pre { margin: 0; padding: .75rem .9rem; }
  table { width: 100%; border-collapse: separate; border-spacing: 0; font-size: .875rem; }
  th, td { padding: .35rem .6rem; text-align: right; white-space: nowrap; }
  tbody tr > * { border-top: 1px solid var(--rule); }
  thead th {
    position: sticky; top: 0; z-index: 1; background: var(--card); color: var(--muted);
    font-size: .8rem; font-weight: 600; white-space: normal; vertical-align: bottom;
  }
  th:first-child { position: sticky; left: 0; background: var(--card); text-align: left; }
  thead th:first-child { z-index: 2; }
  tbody th {
    min-width: clamp(6.5rem, 24cqw, 9rem);
    max-width: 22rem;
    font-weight: 500;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  th small { display: inline-block; }
  td small { display: inline-block; min-width: 3.2rem; white-space: nowrap; margin-left: .3rem; text-align: left; }
  thead th:is(.first, .margined) { padding-right: 4.1rem; }
  thead .difference { padding-right: 7.8rem; }
  td.text { white-space: normal; overflow-wrap: anywhere; }
  .unit { color: var(--muted); }
  .unit th { padding-left: 1.6rem; font-weight: 400; }
  .group th:first-child { position: static; background: var(--wash); font-size: .8rem; font-weight: 650; }
  .group span { position: sticky; left: 0; }
  .first { border-left: 1px solid var(--rule); }
  .wide { width: 32%; min-width: 11rem; text-align: center; }
  .strip { width: 100%; height: 1.1rem; vertical-align: middle; }
  .dot { fill: var(--accent); opacity: .35; }
  .mean { fill: var(--ink); }
  .difference { color: var(--muted); }
  .difference .strip { width: 6.5rem; margin-left: .7rem; }
  .difference .whisker { stroke: currentColor; }
  .difference .mean { fill: currentColor; }
  .clear { color: var(--accent); }

  table:has(thead .difference:nth-child(6)) { ${stackedCells} }
  @container (max-width: 44rem) {
    table {
      font-size: .8rem;
      ${stackedCells}
      th, td { padding-inline: .3rem; }
      tbody tr > * { vertical-align: baseline; }
      tbody th { min-width: 0; max-width: 40cqw; overflow-wrap: break-word; }
    }
    ${scrollShadow}
  }
  .on-paper { display: none; }
  @media print { ${printed} }
}
`;
