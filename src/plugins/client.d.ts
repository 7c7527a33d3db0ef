// Lets TypeScript accept imports of macro files and models. No pattern can list the names that a file exports, so these are
// untyped; `mexec build --types-only` writes exact declarations, which take precedence.
declare module "*.hmd";

declare module "*.sim" {
  const model: Omit<import("mexec/model").Model, "code">;
  export default model;
}
