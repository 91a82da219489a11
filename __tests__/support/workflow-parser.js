import { buildSync } from 'esbuild';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { folderWith, projectRoot } from './bundle.js';

// GitHub's parser imports JSON in a way that only a bundler takes.
const outfile = join(folderWith(), 'parser.cjs');
buildSync({
  stdin: {
    contents: `export { parseWorkflow, convertWorkflowTemplate, NoOperationTraceWriter } from '@actions/workflow-parser';
      export { parseAction } from '@actions/workflow-parser/actions/action-parser';`,
    resolveDir: projectRoot,
  },
  bundle: true,
  platform: 'node',
  outfile,
});
const parser = createRequire(import.meta.url)(outfile);
const trace = new parser.NoOperationTraceWriter();
const messages = ({ errors }) => errors.getErrors().map(({ message }) => message);

/** What GitHub's own parser finds wrong with a workflow: keys, types, expressions, cron lines and `needs`. */
export async function workflowFaults(content) {
  const { context, value } = parser.parseWorkflow({ name: 'workflow.yml', content }, trace);
  if (value) await parser.convertWorkflowTemplate(context, value);
  return messages(context);
}

export const actionFaults = (content) =>
  messages(parser.parseAction({ name: 'action.yml', content }, trace).context);
