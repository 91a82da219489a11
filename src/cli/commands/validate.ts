import { loadConfig } from '../../config/load.ts';
import { InputError, type Fault } from '../../files/fault.ts';
import { localTree } from '../../files/local-tree.ts';
import { loadTemplates } from '../../forms/load-templates.ts';
import { checkConfig } from '../../lint/check.ts';
import { describeFindings } from '../../report/findings.ts';
import { inertLine } from '../../report/log.ts';
import { connect } from '../../run/open.ts';
import { parseRepository } from '../../run/parse-options.ts';
import { treesOnDemand } from '../../run/trees-on-demand.ts';
import type { Command } from '../command.ts';
import { CONFIG_FLAGS, configPlace, findAccess, gitHubSource, surroundingsOf } from '../run-options.ts';

export const command: Command = {
  flags: {
    ...CONFIG_FLAGS,
    repo: { takes: 'OWNER/NAME', about: "Also hold the config's labels against this repository's" },
    strict: { about: 'Fail on a warning too' },
  },
  async run(args, terminal) {
    const { root = '.', ...place } = configPlace(args);
    const name = args.parsed('repo', parseRepository);
    const surroundings = surroundingsOf(args, terminal);
    const github = name === undefined ? undefined : await connect(gitHubSource(name, args), surroundings);
    const tree = localTree(root, root === '.' ? 'this folder' : root);
    const warnings: Fault[] = [];
    const warn = (fault: Fault) => {
      warnings.push(fault);
      terminal.warning(fault);
    };
    const templates = await loadTemplates(tree, warn);
    const treeOf = github?.treeOf ?? treesOnDemand(() => findAccess(args), surroundings);
    const config = await loadConfig({ ...place, tree, treeOf, warn });
    const labels = (await github?.repository.labels())?.map((label) => label.name);

    const findings = await checkConfig(config, templates, tree, labels);
    findings.warnings.forEach(warn);
    for (const fault of findings.errors) terminal.error(fault);
    terminal.print(`${inertLine(describeFindings(config.path, { ...findings, warnings }))}\n`);
    if (findings.failed > 0) return 2;
    if (args.has('strict') && warnings.length > 0)
      throw new InputError('With --strict, a warning is a failure.');
    return 0;
  },
};
