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

/** A button that looks like a link. */
export function linkButton(text: string, onclick: () => void, title = ""): HTMLButtonElement {
  return element("button", { className: "link", title, onclick }, text);
}

/** Such as "Mar 1, 9:05 AM", in the user's own form. */
export function momentText(milliseconds: number): string {
  return new Date(milliseconds).toLocaleString([], {
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
  });
}

/** Marks what is on show as belonging to an earlier text or call. */
export function markStale(part: HTMLElement, isStale: boolean): void {
  part.classList.toggle("stale", isStale);
}

export function download(name: string, content: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
