/** A listing opens with a frame of stars, which in a model or a macro file could stand only inside a comment. */
export function isListing(text: string): boolean {
  const frame = text.search(/^[^\S\n]{0,16}\*{20}/m);
  return frame >= 0 && !text.slice(0, frame).includes("/*");
}

/** Whether a file holds a model and not macros. A listing has no extension of its own, and editors may add `.txt`. */
export function holdsModel(path: string, text: string): boolean {
  return /\.sim(?:\.txt)?$/i.test(path) || isListing(text);
}
