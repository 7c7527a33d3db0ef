// What the build supplies. The texts are made in scripts/source-text.js.

/** A runtime and all it imports, for an `InlineRuntime`. */
declare module "*?declarations" {
  const read: () => string;
  export default read;
}

/** A module and all it imports, as a minified script which a worker can run. */
declare module "*?script" {
  const text: string;
  export default text;
}

/** The licences of what is in that script, ours first. */
declare module "*?notices" {
  const text: string;
  export default text;
}

/** The types that a module passes on, and all they mention, as text. */
declare module "*?types" {
  const text: string;
  export default text;
}

/** The vector forms of the library functions. */
declare module "*?forms" {
  const read: () => string;
  export default read;
}

/** The outlines of the letters in a plot, as JSON. */
declare module "*?glyphs" {
  const json: string;
  export default json;
}

/** The version and a digest of all the source, such as "1.2.3+0123456789ab", whichever module is named. */
declare module "*?release" {
  const text: string;
  export default text;
}

/** The version in `package.json`, filled in by the build of the command line. */
declare const PACKAGE_VERSION: string;
