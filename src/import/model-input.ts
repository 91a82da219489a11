import type { Step } from './workflow/step.ts';

const OUTDATED = /^(?:gemini-(?:1\.|2\.)|gpt-3)/;

/** The model that an input names, unless it is of a generation that is retired or cannot keep to a schema. */
export function modelInput(step: Step, name: string): string | undefined {
  const model = step.input(name) || undefined;
  if (model === undefined || !OUTDATED.test(model)) return model;
  step.note(`${model} is outdated, so the default model is used.`, name);
  return undefined;
}
