// Lets TypeScript accept imports of macro files. No pattern can list the names that a file exports, so these are
// untyped; `mexec build --types-only` writes exact declarations, which take precedence.
declare module "*.hmd";
