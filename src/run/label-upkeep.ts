import { sameName } from '../text/names.ts';
import type { Run } from './context.ts';

/** Brings the colour and description of the labels that exist in line with the config. */
export async function keepLabelsInLine({ config, repository, writer, options, log }: Run): Promise<void> {
  const defined = config.labels.definitions.filter(
    ({ color, description }) => color !== undefined || description !== undefined,
  );
  if (!writer || defined.length === 0) return;
  const existing = await repository.labels();
  for (const { name, color, description } of defined) {
    const label = existing.find((candidate) => sameName(candidate.name, name));
    if (
      !label ||
      (sameName(color ?? label.color ?? '', label.color ?? '') &&
        (description ?? label.description ?? '') === (label.description ?? ''))
    )
      continue;
    log.info(
      `${options.apply ? '' : '[dry-run] '}Label ${label.name}: colour and description as the config defines them.`,
    );
    if (options.apply) await writer.updateLabel({ name: label.name, color, description });
  }
}
