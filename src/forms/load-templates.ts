import { InputError, type Fault } from '../files/fault.ts';
import type { FileTree, TextFile } from '../files/file-tree.ts';
import { parseFormTemplate } from './form-template.ts';
import { parseMarkdownTemplate } from './markdown-template.ts';
import {
  ISSUE_TEMPLATE_FILE,
  ISSUE_TEMPLATE_FOLDER,
  PULL_TEMPLATE_FILE,
  PULL_TEMPLATE_FOLDER,
} from './template-paths.ts';
import type { Template } from './template.ts';

const FORM = /(?<!(^|\/)config)\.ya?ml$/i;
const MARKDOWN = /\.md$/i;

/** A repository's templates. A broken one is left out with a warning, as GitHub leaves it out of its chooser. */
export async function loadTemplates(tree: FileTree, warn: (fault: Fault) => void): Promise<Template[]> {
  function leaveOut(error: unknown): never[] {
    if (!(error instanceof InputError)) throw error;
    for (const fault of error.faults)
      warn({ ...fault, message: `${fault.message} The template is ignored.` });
    return [];
  }
  function parse(file: TextFile, target: Template['for']): Template[] {
    try {
      if (MARKDOWN.test(file.path)) return [parseMarkdownTemplate(file, target)];
      return target === 'issues' && FORM.test(file.path) ? [parseFormTemplate(file)] : [];
    } catch (error) {
      return leaveOut(error);
    }
  }
  const single = (path: string) => tree.read(path).then((file) => (file ? [file] : []), leaveOut);
  const [issueFolder, issueFile, pullFile, pullFolder] = await Promise.all([
    tree.readFolder(ISSUE_TEMPLATE_FOLDER, leaveOut).catch(leaveOut),
    single(ISSUE_TEMPLATE_FILE),
    single(PULL_TEMPLATE_FILE),
    tree.readFolder(PULL_TEMPLATE_FOLDER, leaveOut).catch(leaveOut),
  ]);
  return [
    ...[...issueFolder, ...issueFile].flatMap((file) => parse(file, 'issues')),
    ...[...pullFile, ...pullFolder].flatMap((file) => parse(file, 'pull-requests')),
  ];
}
