// Lets TypeScript accept imports of macro files and models. No pattern can list the names that a file exports, so these are
// untyped; `mexec build --types-only` writes exact declarations, which take precedence.
declare module "*.hmd";

declare module "*.sim" {
  const model: Omit<import("mexec/model").Model, "code">;
  export default model;
}

declare module "*.hmd?raw" {
  const text: string;
  export default text;
}

declare module "*.sim?raw" {
  const text: string;
  export default text;
}

declare module "*.hmd?url" {
  const address: string;
  export default address;
}

declare module "*.sim?url" {
  const address: string;
  export default address;
}
