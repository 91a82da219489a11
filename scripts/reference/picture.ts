import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { scripts } from '../../package.json';
import { escapeHtml } from '../../src/text/inert.ts';

const STYLES: Record<string, string> = {
  1: 'font-weight="bold" fill="#ffffff"',
  2: 'fill="#9198a1"',
  31: 'fill="#ff7b72"',
  32: 'fill="#56d364"',
  33: 'fill="#e3b341"',
  36: 'fill="#56d4dd"',
};
const [COLUMN, ROW, MARGIN] = [7.9, 18, 16];
// eslint-disable-next-line no-control-regex
const PAINTED = /\x1b\[(\d+)m(.*?)\x1b\[0m/g;

/** What `npm start` prints in a terminal, as an SVG. */
export function demoPicture(bundle: string): string {
  const output = execFileSync(
    process.execPath,
    [join(bundle, 'cli.js'), ...scripts.start.split(' ').slice(2)],
    {
      encoding: 'utf8',
      env: { FORCE_COLOR: '1' },
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  const lines = `$ npm start\n\n${output.trimEnd()}`.split('\n');
  const columns = Math.max(...lines.map((line) => line.replace(PAINTED, '$2').length));
  const [width, height] = [Math.ceil(columns * COLUMN) + 2 * MARGIN, lines.length * ROW + 2 * MARGIN];
  const rows = lines.map((line, index) => {
    const spans = escapeHtml(line).replace(
      PAINTED,
      (_, code: string, text: string) => `<tspan ${STYLES[code]}>${text}</tspan>`,
    );
    return `<text x="${MARGIN}" y="${MARGIN + 13 + index * ROW}" xml:space="preserve">${spans}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13" fill="#e6edf3">
<rect width="100%" height="100%" rx="8" fill="#0d1117"/>
${rows.join('\n')}
</svg>
`;
}
