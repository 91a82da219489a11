import { convertLabeler, looksLikeLabeler } from '../labeler/convert.ts';
import { fileOf, SYNC_DIFFERS, type Tool } from '../tool.ts';
import type { Step } from '../workflow/step.ts';

export const actionsLabeler: Tool = {
  name: 'actions/labeler',
  action: /^actions\/labeler$/i,
  file: {
    input: 'configuration-path',
    path: '.github/labeler.yml',
    recognises: (_, file) => looksLikeLabeler(file),
  },
  convert(setup) {
    const results = setup.steps.map((step) => convertLabeler(fileOf(setup), optionsOf(step)));
    return {
      config: { rules: results.flatMap(({ rules }) => rules) },
      notes: results.flatMap(({ warnings }) => warnings),
    };
  },
};

function optionsOf(step: Step) {
  const sync = step.flag('sync-labels');
  if (sync) step.note(SYNC_DIFFERS, 'sync-labels');
  else if (step.facts.major === 4 && step.input('sync-labels') !== '')
    step.note(
      'Version 4 removed labels even with "sync-labels" off. These rules only add; "sync: true" removes.',
    );
  if (step.has('pr-number')) step.note('Give "pr-number" to the new step as it is.', 'pr-number');
  return { sync, dot: step.flag('dot') };
}
