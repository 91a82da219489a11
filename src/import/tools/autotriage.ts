import { isAbsolute } from 'node:path';
import { DEFAULT_PROMPT_PATH } from '../../config/defaults.ts';
import { modelInput } from '../model-input.ts';
import { compact, forKey, type Data } from '../native.ts';
import type { Tool } from '../tool.ts';
import type { Step } from '../workflow/step.ts';

const LABELS_ONLY = 'Add the labels that clearly fit. If in doubt, add none.\n';

/** Inputs that belong to a run and not to the config, with what the new step takes for each. */
const RUN_INPUTS = new Map([
  ['issues', 'Give this to the new step as "issue-numbers". An event’s own item needs no input.'],
  ['issue-numbers', 'Give "issue-numbers" to the new step as it is.'],
  ['issue-number', 'Give "issue-number" to the new step as it is.'],
  ['dry-run', 'The new step takes the opposite, as "enabled".'],
  ['enabled', 'Give "enabled" to the new step as it is.'],
  ['max-pro-runs', 'Give this to the new step as "max-triages".'],
  ['max-triages', 'Give "max-triages" to the new step as it is.'],
  ['max-timeline-events', 'Give "max-timeline-events" to the new step as it is.'],
  ['model-temperature', 'Give "model-temperature" to the new step as it is.'],
  ['max-fast-runs', 'The fast pass has no cap. "max-changes" caps the items that a run changes.'],
  ['extended', 'A sweep looks only at open items. A closed one is handled when its event arrives.'],
  ['db-path', 'Give "db-path" to the new step as it is. It is only a cache, and fills anew.'],
]);

export const autoTriage: Tool = {
  name: 'AutoTriage',
  action: /^danielchalmers\/AutoTriage$/i,
  file: {
    input: 'prompt-path',
    path: DEFAULT_PROMPT_PATH,
    optional: true,
    recognises: (_, { path }) => /\.prompt$/i.test(path),
  },
  async convert({ file, steps }, { files }) {
    const [first] = steps;
    for (const step of steps)
      for (const [name, advice] of RUN_INPUTS) if (step.has(name)) step.note(advice, name);
    first.note(
      'A model reads the policy, so results will not be the same every time. What a person changed stays, and "policy.allow" limits the rest.',
    );
    const named = first.input('prompt-path') || DEFAULT_PROMPT_PATH;
    // The action reads only files of the repository.
    const prompt = file && !isAbsolute(file.path) ? file.path : named;
    const there = await files.read(prompt);
    if (file && there && there.text !== file.text)
      first.note(`${there.path} is used, and differs from ${file.path}, which is outside the repository.`);
    if (!file)
      first.note(
        `${named} was not found. Without it AutoTriage only added labels, so that is all that is allowed.`,
      );
    const targets = new Set(steps.map((step) => step.facts.target));
    const policy = compact({
      for: targets.size === 1 ? forKey(first.facts.target) : undefined,
      prompt,
      allow: { labels: ['*'], ...(file && { comment: true, title: true, close: true, reopen: true }) },
    });
    const [model = {}, ...others] = steps.map(modelOf);
    others.forEach((other, index) => {
      if (JSON.stringify(other) !== JSON.stringify(model))
        steps[index + 1]?.note(
          '"model" follows another step. This one can keep its own by the inputs "model-fast" and "model-pro".',
        );
    });
    return {
      config: compact({ policy, model: Object.keys(model).length > 0 ? model : undefined }),
      companion: there ? undefined : { path: prompt, text: file?.text ?? LABELS_ONLY },
    };
  },
};

function modelOf(step: Step): Data {
  const [fast, pro] = [modelInput(step, 'model-fast'), modelInput(step, 'model-pro')];
  const context = step.input('additional-instructions') || undefined;
  // With no fast model, AutoTriage asked the pro model alone.
  return compact(
    fast === undefined && pro !== undefined
      ? { fast: pro, review: 'never', context }
      : { fast, pro, context },
  );
}
