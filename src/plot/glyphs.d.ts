/** See scripts/glyph-text.js. */
declare module "*?glyphs" {
  const json: string;
  export default json;
}
