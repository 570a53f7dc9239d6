export interface WrittenCommand {
  /** Plain JSON if it was meant as that. Anything else is passed on, for its refusal. */
  text: string;
  /** Of the line on which it begins. */
  index: number;
}

/** Spaces, comments, text in quotes, marks, and the words between them. */
const TOKEN = /(\s+|(?:\/\/|#)[^\n]*|\/\*[^]*?\*\/)|"(?:[^"\\\n]|\\.)*"|[{}[\],:]|[\w.+-]+|[^]/g;

/**
 * The commands of a mission as people write them: one a line or spread over several, bare or in one
 * array, with comments, and with commas after the last value or the last command.
 */
export function splitCommands(source: string): WrittenCommand[] {
  const commands: { tokens: string[]; index: number }[] = [];
  let index = 0;
  let depth = 0;
  for (const [token, filler] of source.matchAll(TOKEN)) {
    if (filler !== undefined) index += filler.split('\n').length - 1;
    if (filler !== undefined || (depth === 0 && '[],'.includes(token))) continue;
    if (depth === 0) commands.push({ tokens: [], index });
    const tokens = commands.at(-1)?.tokens ?? [];
    if (token === '}' && tokens.at(-1) === ',') tokens.pop();
    tokens.push(token);
    if (token === '{') depth++;
    if (token === '}' && depth > 0) depth--;
  }
  return commands.map(({ tokens, index }) => ({ text: tokens.join(' '), index }));
}
