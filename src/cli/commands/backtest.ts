import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { backtest } from '../../backtest/backtest.ts';
import { backtestPage } from '../../backtest/page/page.ts';
import { backtestText } from '../../backtest/terminal.ts';
import { InputError, messageOf } from '../../files/fault.ts';
import { asJson } from '../../report/json.ts';
import { openRun } from '../../run/open.ts';
import type { Source } from '../../run/options.ts';
import type { Command } from '../command.ts';
import { runOptions, SOURCE_FLAGS, surroundingsOf } from '../run-options.ts';

// Each issue is planned as at the time when it was opened.
const { now, ...sourceFlags } = SOURCE_FLAGS;

export const command: Command = {
  flags: {
    ...sourceFlags,
    last: { takes: 'N', about: 'Replay only the newest N closed issues (default: all)' },
    'ask-model': { about: 'Ask the model, as a run would. Without this its calls are only counted' },
    html: { takes: 'FILE', about: 'Also write the report as one page with charts' },
    json: { about: 'Print the report as JSON' },
  },
  async run(args, terminal) {
    const options = runOptions(args);
    const last = args.parsed('last', parseCount) ?? Infinity;
    const page = args.text('html');
    if (page !== undefined) writing(page, () => prepare(page));
    const run = await openRun(options, surroundingsOf(args, terminal));
    const report = await backtest(run, { last, askModel: args.has('ask-model') });
    terminal.print(args.has('json') ? asJson(report) : backtestText(report));
    if (page !== undefined) {
      writing(page, () =>
        writeFileSync(page, terminal.redact(backtestPage(report, issuesUrlOf(options.source)))),
      );
      terminal.info(`Wrote ${page}.`);
    }
    return 0;
  },
};

function parseCount(name: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text))
    throw new InputError(`${name} is "${text}". Write a whole number, 1 or more.`);
  return Number(text);
}

/** Before the replay, so that a bad path does not waste it. */
function prepare(file: string): void {
  mkdirSync(dirname(file), { recursive: true });
  if (statSync(file || '.', { throwIfNoEntry: false })?.isDirectory())
    throw new Error('it is a folder. Name a file.');
}

function writing(file: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new InputError({ file, message: `The page cannot be written: ${messageOf(error)}` });
  }
}

function issuesUrlOf(source: Source): string | undefined {
  if (source.kind !== 'github') return undefined;
  const { protocol, host } = new URL(source.access.apiUrl);
  return `${protocol}//${host.replace(/^api\./, '')}/${source.repository}/issues`;
}
