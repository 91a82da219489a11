import { loadConfig } from '../../config/load.ts';
import { localTree } from '../../files/local-tree.ts';
import { loadTemplates } from '../../forms/load-templates.ts';
import { treesOnDemand } from '../../run/trees-on-demand.ts';
import type { Command } from '../command.ts';
import { CONFIG_FLAGS, configPlace, findAccess, surroundingsOf } from '../run-options.ts';

export const command: Command = {
  flags: CONFIG_FLAGS,
  async run(args, terminal) {
    const { root = '.', path, promptPath } = configPlace(args);
    const tree = localTree(root, root === '.' ? 'this folder' : root);
    const warn = terminal.warning.bind(terminal);
    const config = await loadConfig({
      tree,
      path,
      promptPath,
      treeOf: treesOnDemand(() => findAccess(args), surroundingsOf(args, terminal)),
      warn,
    });
    await loadTemplates(tree, warn);
    terminal.print(`${config.path} is valid.\n`);
    return 0;
  },
};
