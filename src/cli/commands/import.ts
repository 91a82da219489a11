import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { DEFAULT_CONFIG_PATH } from '../../config/defaults.ts';
import { InputError } from '../../files/fault.ts';
import type { FileTree, TextFile } from '../../files/file-tree.ts';
import { localTree } from '../../files/local-tree.ts';
import { importConfig } from '../../import/import-config.ts';
import { usedActions, WORKFLOW_FOLDER } from '../../import/workflow/read.ts';
import { parseRepository } from '../../run/parse-options.ts';
import type { Command } from '../command.ts';
import { CONFIG_FLAGS, configPlace } from '../run-options.ts';
import { saveFile } from '../save-file.ts';

export const command: Command = {
  words: '[FILE…]',
  flags: {
    ...CONFIG_FLAGS,
    write: { about: 'Save the config instead of printing it' },
    repo: { takes: 'OWNER/NAME', about: 'For the names of teams (default: the "origin" remote)' },
  },
  async run(args, terminal) {
    const { root = '.', path = DEFAULT_CONFIG_PATH } = configPlace(args);
    const files = localTree(root, root === '.' ? 'this folder' : root);
    const existing = await files.read(path);
    for (const workflow of args.words.length > 0 ? [] : await files.readFolder(WORKFLOW_FOLDER))
      if (usedActions(workflow).includes('actions/stale'))
        terminal.notice(
          `${workflow.path} uses actions/stale, which is not imported. "extends: preset:stale" can take its place.`,
        );
    const { text, tools, failures } = await importConfig({
      files,
      given: await Promise.all(args.words.map((word) => givenFile(word, files))),
      existing,
      owner: args.parsed('repo', parseRepository)?.split('/')[0] ?? (await originOwner(files)),
    });
    for (const { name, sources, notes } of tools) {
      terminal.info(`Imported ${name} from ${sources.join(', ')}.`);
      for (const note of notes) terminal.warning(note);
    }
    for (const failure of failures)
      terminal.error({ ...failure, message: `Not imported. ${failure.message}` });

    const config = { path: existing?.path ?? path, text };
    const companions = new Map(
      tools.flatMap(({ companion }) => (companion ? [[companion.path, companion]] : [])),
    );
    const outputs = [...companions.values(), config];
    if (args.has('write')) {
      for (const file of outputs) {
        saveFile(root, file, { replace: file === config });
        terminal.print(`Wrote ${file.path}.\n`);
      }
      terminal.notice(
        'Next, "triage validate" checks it against your forms, and "triage init" adds a dry-run workflow.',
      );
    } else {
      terminal.print(text);
      terminal.notice(`Nothing was saved. --write saves ${outputs.map((file) => file.path).join(' and ')}.`);
    }
    return failures.length > 0 ? 1 : 0;
  },
};

/** A path is from the working folder. One that is not there may be from the root. */
async function givenFile(path: string, files: FileTree): Promise<TextFile> {
  const file = await files.read(existsSync(path) ? resolve(path) : path);
  if (file) return file;
  throw new InputError(
    `There is no file ${path}. Name a workflow or a tool's config, or give a repository's folder as --root.`,
  );
}

async function originOwner(files: FileTree): Promise<string | undefined> {
  const sections = (await files.read('.git/config'))?.text.split(/^\[/m) ?? [];
  const origin = sections.find((section) => section.startsWith('remote "origin"'));
  return /\burl *= *\S*[:/]([\w-]+)\/[\w.-]+\/?$/m.exec(origin ?? '')?.[1];
}
