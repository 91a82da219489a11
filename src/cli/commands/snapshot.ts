import { gzipSync } from 'node:zlib';
import { InputError, messageOf } from '../../files/fault.ts';
import { replaceFile } from '../../files/replace-file.ts';
import { count } from '../../report/describe.ts';
import { connect } from '../../run/open.ts';
import { parseMoment, parseRepository } from '../../run/parse-options.ts';
import { snapshotRecord } from '../../snapshot/write-snapshot.ts';
import type { Command } from '../command.ts';
import { gitHubSource, surroundingsOf } from '../run-options.ts';

export const command: Command = {
  flags: {
    repo: { takes: 'OWNER/NAME', about: 'The repository to save' },
    output: {
      takes: 'FILE',
      about: 'Write here, gzipped if the name ends in .gz (default: standard output)',
    },
    since: { takes: 'TIME', about: 'Only items that have changed since' },
    'no-pulls': { about: 'Leave out pull requests' },
  },
  async run(args, terminal) {
    const [name, output, since] = [
      args.parsed('repo', parseRepository),
      args.text('output'),
      args.parsed('since', parseMoment),
    ];
    if (!name) throw new InputError('Name the repository: --repo OWNER/NAME.');
    const { repository } = await connect(gitHubSource(name, args), surroundingsOf(args, terminal));
    // An item that changes while the pages are read comes twice. The later reading stands.
    const lines = new Map<number, string>();
    let complete = true;
    try {
      for await (const page of repository.live?.changedSince(since, { pulls: !args.has('no-pulls') }) ?? []) {
        for (const item of page) lines.set(item.number, `${JSON.stringify(snapshotRecord(item))}\n`);
        terminal.info(`${count(lines.size, 'item')} read.`);
      }
    } catch (error) {
      if (lines.size === 0) throw error;
      terminal.error(`The snapshot is not complete: ${messageOf(error)}`);
      complete = false;
    }
    const text = [...lines]
      .sort(([left], [right]) => left - right)
      .map(([, line]) => line)
      .join('');
    // A part must not replace a whole.
    const file = output && (complete ? output : `${output}.part`);
    if (file) replaceFile(file, output.endsWith('.gz') ? gzipSync(text) : text);
    else terminal.print(text);
    if (file) terminal.info(`Saved in ${file}.`);
    return complete ? 0 : 1;
  },
};
