import { type Child, element } from "../animation/player/dom.js";

export { type Child, element };

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  const found = document.getElementById(id);
  if (!found) throw new Error(`index.html has no element #${id}.`);
  return found as Found;
}

/** A message, with what it has in backticks set as code. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element("code", {}, part) : part));
}

/** Marks what is on show as belonging to an earlier text or call. */
export function markStale(part: HTMLElement, isStale: boolean): void {
  part.classList.toggle("stale", isStale);
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
