// The extensions of source files, apart from the languages, so that telling a file by its name needs no compiler.

/** In lower case, with the dot. Files match them in any case. */
export const extensions = { macros: ".hmd", models: ".sim" } as const;

/** Matches the path of a file in any of the languages. */
export const sourcePattern = new RegExp(`(?:\\${Object.values(extensions).join("|\\")})$`, "i");
