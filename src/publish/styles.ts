/** These go on top of the report's, whose colours and panels the whole page uses. */
export const styles = `
main.mexec-report {
  --edge: light-dark(#7d8799, #6b7689);
  --alarm: light-dark(#b3261e, #ff8f87);
  max-width: 84rem;

  [hidden] { display: none !important; }
  :focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
  .introduction { max-width: 52rem; margin: 0; color: var(--muted); overflow-wrap: anywhere; }
  footer { margin-top: 3rem; color: var(--muted); }
  footer summary { font-size: .8rem; font-weight: 400; }
  footer pre { padding: 0; white-space: pre-wrap; }

  /* At 16 pixels, a phone does not zoom in on a field. */
  button, select, input[type="text"], a.file {
    min-height: 2.5rem; max-width: 100%; padding: 0 .7rem; border: 1px solid var(--edge); border-radius: 6px;
    color: inherit; background: var(--card); font: inherit; font-size: 16px;
  }
  button { cursor: pointer; }
  a.file { display: inline-flex; align-items: center; text-decoration: none; overflow-wrap: anywhere; }
  input { accent-color: var(--accent); }
  input[aria-invalid="true"] { border-color: var(--alarm); box-shadow: 0 0 0 1px var(--alarm); }

  .desk { display: grid; grid-template-columns: 21rem minmax(0, 1fr); gap: 1.25rem 1.75rem; align-items: start; margin-top: 1.3rem; }
  .desk h2 { margin: 0; }
  /* Beside a long list of settings, the results stay in view. */
  .desk > .outcome { position: sticky; top: 0; padding-top: .8rem; }
  form.settings { display: grid; grid-template-columns: minmax(0, 1fr); gap: .9rem; padding-bottom: 0; }
  .settings fieldset { min-width: 0; margin: 0; padding: 0; border: 0; }
  .settings :is(legend, .control > label) { padding: 0; font-weight: 600; overflow-wrap: anywhere; }
  .settings small { display: block; overflow-wrap: anywhere; }
  .settings details { margin: 0; }
  .settings summary { margin: 0; padding: .3rem 0; }
  .settings details .control { margin-top: .6rem; }
  .option { display: flex; gap: .55rem; padding: .3rem 0; cursor: pointer; overflow-wrap: anywhere; }
  .option input { flex: none; width: 1.1rem; height: 1.1rem; margin: .12rem 0 0; }
  .inputs { display: flex; gap: .7rem; align-items: center; margin-top: .2rem; }
  .inputs > * { flex: 1; min-width: 0; }
  .inputs [type="range"] { height: 2.5rem; margin: 0; }
  .inputs [type="range"] + input { flex: 0 0 5.5rem; text-align: right; }
  .control .change { color: var(--accent); }
  .control .mistake { color: var(--alarm); font-size: .875rem; }
  .actions { position: sticky; bottom: 0; margin: 0 -.9rem; padding: .75rem .9rem; border-top: 1px solid var(--rule); border-radius: 0 0 8px 8px; background: var(--card); }
  .settings :is(input, select, summary) { scroll-margin-bottom: 9rem; }
  .buttons, .row { display: flex; flex-wrap: wrap; gap: .5rem; align-items: end; }
  .buttons [type="submit"] { flex: 1; border-color: var(--accent); color: light-dark(#fff, #08111f); background: var(--accent); font-weight: 650; }
  .buttons [aria-disabled="true"] { opacity: .45; cursor: default; }
  progress { display: block; width: 100%; margin-top: .5rem; accent-color: var(--accent); }
  .status { margin: .4rem 0 0; color: var(--muted); font-size: .875rem; }
  .status:empty { margin: 0; }

  .outcome > .warning, .troubles .warning { margin: .6rem 0 .8rem; white-space: normal; }
  .warning.fault { border-color: var(--alarm); background: light-dark(#fdecea, #3a1a19); }
  .warning details { margin: .3rem 0 0; }
  .warning summary { margin: 0; font-size: .875rem; font-weight: 400; }
  .warning pre { padding: .3rem 0 0; white-space: pre-wrap; }
  .warning button { margin-top: .5rem; }
  .blank { margin: .6rem 0 0; padding: 3rem 1rem; border: 1px dashed var(--edge); border-radius: 8px; color: var(--muted); text-align: center; }
  .stale { opacity: .35; filter: grayscale(1); }
  /* It stays in view, so that no part of an old report is read without it. */
  .outdated { position: sticky; top: 0; z-index: 3; margin: 0; }
  .below > .outdated { margin-top: 1.5rem; }

  .cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 17rem), 1fr)); gap: .75rem; margin-top: .7rem; }
  .card h3 { margin: 0; }
  .card .note { margin: .1rem 0 0; font-size: .8rem; }
  .card dl { display: grid; grid-template-columns: minmax(0, 1fr) auto; align-items: baseline; margin: .4rem 0 0; }
  .changes { margin: 0 0 .2rem; }
  .card dt:not(:first-child), .card dt:not(:first-child) + dd { margin-top: .3rem; padding-top: .3rem; border-top: 1px solid var(--rule); }
  .card dt { grid-column: 1; align-self: stretch; padding-right: .6rem; line-height: 1.3; align-content: center; font-size: .875rem; overflow-wrap: anywhere; }
  .card dd { margin: 0; text-align: right; }
  .card .figure data { font-size: 1.3rem; font-weight: 650; }
  .card .figure small { display: inline-block; min-width: 3.1em; text-align: left; }
  .card .reference, .card .reference + dd { color: var(--muted); }
  .card .verdict { grid-column: 1 / -1; display: flex; gap: .5rem; align-items: center; justify-content: space-between; font-size: .875rem; text-align: left; }
  .card .verdict span { flex: none; max-width: 100%; }
  .card .verdict small { display: block; }
  .card .verdict .strip { flex: 0 1 6rem; width: 6rem; min-width: 3rem; margin: 0; }
  .cards + .note { margin-top: .7rem; }

  .row label { display: grid; min-width: 0; color: var(--muted); font-size: .8rem; }
  .row label > * { color: var(--ink); }
  .row input { width: 6.5rem; }
  .screen:not(:empty) { height: min(44rem, 92dvh); min-height: 26rem; margin-top: .75rem; overflow: hidden; border: 1px solid var(--rule); border-radius: 8px; }
  .report > h2 { margin-bottom: .3rem; }
  /* They stand above the cards, with what they mean. */
  .report header .warning { display: none; }

  @container (max-width: 44rem) { .desk { grid-template-columns: minmax(0, 1fr); } .desk > .outcome { padding-top: 0; } }
  @media (max-height: 30rem) { .actions { position: static; } }
  @media print { form.settings, .animation, .files, .warning button, footer { display: none; } .desk { display: block; } }
}
`;
