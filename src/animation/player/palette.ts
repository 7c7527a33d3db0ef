const typeColours = [
  ["#1f66d0", "#6aa9ff"],
  ["#b8339b", "#f58ad8"],
  ["#0a7f8c", "#4fd6dd"],
  ["#7a4bd6", "#b79bff"],
  ["#8a5a2b", "#d9b38c"],
  ["#5c7a00", "#c0e060"],
  ["#30384a", "#e8ecf5"],
  ["#d4567a", "#ffb3c4"],
] as const;

const colours = {
  ground: ["#f7f8fa", "#12151a"],
  card: ["#ffffff", "#1c222b"],
  ink: ["#1b2230", "#e5e9f0"],
  muted: ["#5a6475", "#9aa5b6"],
  way: ["#98a2b3", "#5d6879"],
  track: ["#d5dae3", "#333c4a"],
  trouble: ["#d01f3c", "#ff6b81"],
  idle: ["#eef0f4", "#262e39"],
  working: ["#a9e2bb", "#1f5c3a"],
  travelling: ["#b9d6fb", "#24497a"],
  waiting: ["#f6e6a4", "#5f5420"],
  blocked: ["#fbc391", "#7d4519"],
  setup: ["#d8c8f6", "#4b3a78"],
  down: ["#f4a3b0", "#832638"],
  off: ["#b9bfca", "#07090c"],
} as const;

export type Colour = keyof typeof colours;

/** The colours of states, and what the legend calls them. */
export const legend: readonly (readonly [Colour, string])[] = [
  ["idle", "idle"],
  ["working", "working, partly full"],
  ["travelling", "travelling"],
  ["waiting", "waiting"],
  ["blocked", "blocked, full"],
  ["setup", "setup"],
  ["down", "down"],
  ["off", "off schedule"],
];

export function colourOfState(state: string): Colour {
  if (Object.hasOwn(colours, state)) return state as Colour;
  return state === "full" ? "blocked" : state === "partlyFull" ? "working" : "off";
}

/** `partlyFull` becomes "partly full". */
export function stateText(state: string): string {
  return state.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

/** For a canvas. */
export function paletteFor(isDark: boolean): { colour(name: Colour): string; type(index: number): string } {
  const side = isDark ? 1 : 0;
  return { colour: (name) => colours[name][side], type: (index) => typePair(index)[side] };
}

function typePair(index: number): readonly [string, string] {
  return typeColours[index % typeColours.length] as readonly [string, string];
}

export function cssColour(which: Colour | number): string {
  return `light-dark(${(typeof which === "number" ? typePair(which) : colours[which]).join(", ")})`;
}
