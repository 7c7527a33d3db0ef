export interface Executable {
  command: string;
  args: string[];
  options: { shell: boolean };
}

/** On Windows npm installs a command as a `.cmd` file, which only a shell finds and starts. A shell gets no quotes from Node. */
export function executable(command: string, args: readonly string[], platform: string): Executable {
  const shell = platform === "win32" && !/\.exe$/i.test(command);
  const quoted = (word: string): string => (shell && /[\s&|<>^(),;=]/.test(word) ? `"${word}"` : word);
  return { command: quoted(command), args: args.map(quoted), options: { shell } };
}
