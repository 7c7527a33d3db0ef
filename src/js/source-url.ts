/** A source map's sources are URLs, in which these few characters of a path would mean something else. */
export function escapeSource(path: string): string {
  return path.replace(/[%#?]/g, encodeURIComponent);
}
