export const GENERATED = '<!-- Written by `npm run generate`. Edit the source that the page names. -->';

export const code = (text: string) => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);

export function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [line(head), `|${'---|'.repeat(head.length)}`, ...rows.map(line)].join('\n');
}

export const page = (...blocks: string[]) => `${[GENERATED, ...blocks].join('\n\n')}\n`;
