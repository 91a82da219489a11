import { localTree } from '../../files/local-tree.ts';
import { starterFiles } from '../../init/starter-files.ts';
import { ACTION_REFERENCE } from '../../init/starter-workflow.ts';
import { connect } from '../../run/open.ts';
import { parseMoment, parseRepository } from '../../run/parse-options.ts';
import { treesOnDemand } from '../../run/trees-on-demand.ts';
import type { Command } from '../command.ts';
import { configPlace, findAccess, gitHubSource, ROOT_FLAG, surroundingsOf } from '../run-options.ts';
import { saveFile } from '../save-file.ts';

export const command: Command = {
  flags: {
    root: ROOT_FLAG,
    repo: { takes: 'OWNER/NAME', about: "Read the repository's labels from GitHub, and use those that fit" },
    now: { takes: 'TIME', about: 'The day for "since" (default: today)' },
  },
  async run(args, terminal) {
    const { root = '.' } = configPlace(args);
    const repository = args.parsed('repo', parseRepository);
    const surroundings = surroundingsOf(args, terminal);
    const connection = repository ? await connect(gitHubSource(repository, args), surroundings) : undefined;
    const { files, kept, importable } = await starterFiles({
      tree: localTree(root, root === '.' ? 'this folder' : root),
      treeOf: treesOnDemand(() => findAccess(args), surroundings),
      warn: (fault) => terminal.warning(fault),
      labels: ((await connection?.repository.labels()) ?? []).map(({ name }) => name),
      today: new Date(args.parsed('now', parseMoment) ?? Date.now()).toISOString().slice(0, 10),
    });
    for (const path of kept) terminal.print(`${path} is there already, and is left as it is.\n`);
    for (const file of files) {
      saveFile(root, file);
      terminal.print(`Wrote ${file.path}.\n`);
    }
    if (importable.length > 0)
      terminal.notice(`"triage import --write" adds what these do now: ${importable.join(', ')}.`);
    if (files.some(({ text }) => text.includes(ACTION_REFERENCE)))
      terminal.notice(
        `The workflow is a dry run. In "uses: ${ACTION_REFERENCE}", put the account that holds the action.`,
      );
    if (files.length > 0)
      terminal.notice(
        `See what it would do to an issue: triage run NUMBER --repo ${repository ?? 'OWNER/NAME'}`,
      );
    return 0;
  },
};
