/** A module and all it imports, as the text of one ES module. See `scripts/source-text.js`. */
declare module "*?source" {
  const text: string;
  export default text;
}

/** The same as a minified script, which a worker can run. */
declare module "*?script" {
  const text: string;
  export default text;
}

/** The types that a module passes on, and all they mention, as text. See `scripts/declaration-text.js`. */
declare module "*?types" {
  const text: string;
  export default text;
}

/** The version in `package.json`, filled in by the build of the command line. */
declare const PACKAGE_VERSION: string;
