import { cssColour } from "./palette.js";

/**
 * The player fills its host, which must have a height of its own. Its numbers go below the stage where the host is
 * narrow and has the height for that. In a host that is too small for either, it scrolls.
 */
export const playerStyles = `
:host { display: block; height: 100%; min-height: 0; container-type: size; color-scheme: light dark; }
* { box-sizing: border-box; }
.player {
  --muted: ${cssColour("muted")}; --rule: ${cssColour("track")}; --card: ${cssColour("card")};
  --accent: light-dark(#2563c9, #6aa5f8);
  display: grid; height: 100%; overflow: auto;
  grid-template: repeat(3, max-content) minmax(7rem, 1fr) max-content / minmax(0, 1fr) 17rem;
  grid-template-areas: "controls controls" "trouble trouble" "variables aside" "stage aside" "extent aside";
  color: ${cssColour("ink")}; background: var(--card);
  font: 14px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums;
}
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
button, select, input[type="number"] {
  min-width: 2rem; height: 2rem; padding: 0 .5rem; border: 1px solid ${cssColour("way")}; border-radius: 6px;
  color: inherit; background: var(--card); font: inherit;
}
button, summary { cursor: pointer; }
button.link { min-width: 0; height: auto; padding: 0; border: 0; color: var(--accent); text-decoration: underline; }
small, time, .extent { color: var(--muted); font-size: .8rem; }

.controls {
  grid-area: controls;
  display: flex;
  flex-wrap: wrap;
  gap: .4rem;
  align-items: center;
  padding: .5rem .75rem;
  border-bottom: 1px solid var(--rule);
}
.controls input { flex: 1 1 8rem; min-width: 0; accent-color: var(--accent); }
.play { width: 4.2rem; font-weight: 600; }
.moment { min-width: 5rem; }
.clock { min-width: 6.6rem; font-weight: 600; text-align: right; }
.variables {
  grid-area: variables;
  display: flex;
  flex-wrap: wrap;
  gap: 0 1.1rem;
  max-height: 3.5em;
  margin: 0;
  padding: .3rem .75rem;
  border-bottom: 1px solid var(--rule);
  overflow: auto;
  list-style: none;
}
.variables b { display: inline-block; min-width: 2.2em; }
.trouble {
  grid-area: trouble;
  display: flex;
  gap: .5rem;
  padding: .5rem .75rem;
  border-left: 4px solid ${cssColour("trouble")};
  background: light-dark(#fdecef, #3a1a21);
}
.trouble pre { flex: 1; max-height: 5.8em; margin: 0; overflow: auto; font: inherit; white-space: pre-wrap; overflow-wrap: anywhere; }
.extent { grid-area: extent; margin: 0; padding: .35rem .75rem; border-top: 1px solid var(--rule); }

.stage { grid-area: stage; position: relative; background: ${cssColour("ground")}; }
canvas { position: absolute; width: 100%; height: 100%; }
canvas.zoomed { cursor: grab; touch-action: none; }
.zoom { position: absolute; right: .5rem; bottom: .5rem; display: grid; gap: .25rem; }

aside { grid-area: aside; contain: size; padding: .6rem .75rem; border-left: 1px solid var(--rule); overflow: auto; }
aside > * { margin-bottom: .7rem; }
summary, .inspector label { font-weight: 600; }
dl { display: grid; grid-template-columns: minmax(4rem, auto) auto; gap: .15rem .5rem; margin: .25rem 0 0; }
dt { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
dd { margin: 0; text-align: right; }
dd small { display: inline-block; min-width: 4rem; }
dd span:has(i + i) small { display: block; }
i {
  display: inline-block;
  width: .8rem;
  height: .8rem;
  margin-right: .3rem;
  border: 1px solid ${cssColour("way")};
  border-radius: 3px;
  vertical-align: -.1rem;
}
dd i { margin: 0 0 0 .2rem; }
i.dot { border: 0; border-radius: 50%; }
.legend { display: flex; flex-wrap: wrap; gap: .1rem .7rem; margin: .25rem 0 0; padding: 0; font-size: .8rem; list-style: none; }
.inspector input { width: 6rem; height: 1.7rem; margin-left: .3rem; font-weight: 400; }
.now { margin-top: .3rem; overflow-wrap: anywhere; }
.now p { margin: .2rem 0 0; }
code { font: .8rem ui-monospace, monospace; }
.history { max-height: 10rem; margin: .3rem 0 0; padding: 0; overflow: auto; font-size: .8rem; list-style: none; }
.history li {
  display: grid;
  grid-template-columns: minmax(3.6rem, auto) minmax(0, 1fr);
  gap: .4rem;
  padding: .1rem 0;
  border-top: 1px solid var(--rule);
  overflow-wrap: anywhere;
}
.history time { max-width: 5rem; overflow-wrap: normal; }

@container (max-height: 30rem) {
  .controls { padding-block: .3rem; }
  .variables { max-height: 2em; }
  .trouble { padding-block: .3rem; font-size: .8rem; }
  .trouble pre { max-height: 4.2em; }
  .extent { padding-block: .15rem; }
}

@container (max-width: 34rem) or ((max-width: 52rem) and (min-height: 36rem)) {
  .player {
    grid-template: repeat(3, max-content) minmax(10rem, 1fr) minmax(9rem, 30%) max-content / minmax(0, 1fr);
    grid-template-areas: "controls" "trouble" "variables" "stage" "aside" "extent";
  }
  aside {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(10.5rem, 1fr));
    gap: 0 1.2rem;
    align-content: start;
    border-top: 1px solid var(--rule);
    border-left: 0;
  }
  .inspector:has(li) { grid-column: 1 / -1; }
  .clock { flex: 1; }
  @container (min-width: 36rem) { .inspector:has(li) { grid-column: span 2; grid-row: span 2; } }
}
`;
