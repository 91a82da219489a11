import { formatFault, type Fault } from '../files/fault.ts';
import { inertLine, type Log } from '../report/log.ts';
import { Secrets } from '../report/secrets.ts';
import type { Colour, Paint } from '../report/table.ts';

const CODES: Record<Colour, number> = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

/** Results go to standard output and all else to standard error, so that a result can be piped. */
export class Terminal implements Log {
  readonly paint: Paint;
  private readonly paintError: Paint;
  private readonly secrets = new Secrets();

  constructor({ NO_COLOR, FORCE_COLOR, TERM }: Readonly<Record<string, string | undefined>>) {
    const painter = ({ isTTY }: NodeJS.WriteStream): Paint => {
      const coloured = FORCE_COLOR ? FORCE_COLOR !== '0' : isTTY && !NO_COLOR && TERM !== 'dumb';
      return (colour, text) => (coloured ? `\x1b[${CODES[colour]}m${text}\x1b[0m` : text);
    };
    this.paint = painter(process.stdout);
    this.paintError = painter(process.stderr);
  }

  /** As it is, but for secrets: pass what an item says through `inertLine` first. */
  print(text: string): void {
    process.stdout.write(this.redact(text));
  }

  info(message: string): void {
    this.say('', message);
  }

  notice(message: string): void {
    this.say(`${this.paintError('cyan', 'note')}: `, message);
  }

  warning(message: string | Fault): void {
    this.say(`${this.paintError('yellow', 'warning')}: `, message);
  }

  error(message: string | Fault): void {
    this.say(`${this.paintError('red', 'error')}: `, message);
  }

  secret(value: string): void {
    this.secrets.add(value);
  }

  redact(text: string): string {
    return this.secrets.redact(text);
  }

  private say(prefix: string, message: string | Fault): void {
    process.stderr.write(
      `${prefix}${inertLine(this.redact(typeof message === 'string' ? message : formatFault(message)))}\n`,
    );
  }
}
