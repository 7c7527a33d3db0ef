/**
 * Reads a field that may hold undefined, of an object that may be. A law that read such a field directly would pass over
 * everything once the field was renamed, since tests are not type-checked.
 */
export function field(object: object | undefined, ...path: string[]) {
  return path.reduce((owner, name) => {
    if (owner !== undefined && !(name in owner)) throw new Error(`${owner.constructor.name} has no field ${name}.`);
    return owner?.[name];
  }, object);
}
