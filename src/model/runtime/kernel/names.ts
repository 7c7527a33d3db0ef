/** Names are equal if they differ only in case, or in how their accents are encoded. */
export function foldName(name: string): string {
  return name.toLowerCase().normalize();
}
