import { folderWith, jsonLines, runCli } from './bundle.js';

/** Backtests snapshot records under a config. Gives what `runCli` does, and the folder that it ran in. */
export async function backtestSnapshot(config, records, { args = ['--json'], files, ...options } = {}) {
  const cwd = folderWith({ '.github/triage.yml': config, 'items.jsonl': jsonLines(records), ...files });
  return { ...(await runCli(['backtest', '--snapshot', 'items.jsonl', ...args], { cwd, ...options })), cwd };
}

export const day = (number) => new Date(Date.UTC(2025, 0, number)).toISOString();

/** Closed issues, a day apart. */
export const closedIssues = (...records) =>
  records.map((record, at) => ({
    number: at + 1,
    state: 'closed',
    user: 'reporter',
    created_at: day(at + 1),
    closed_at: day(at + 2),
    ...record,
  }));
