import { compileCondition, counted } from '../conditions/condition.ts';
import { compileFeatures } from '../features/registry.ts';
import type { Fault } from '../files/fault.ts';
import { parseTime } from '../text/time.ts';
import { CompileContext } from './compile-context.ts';
import type { Config } from './config.ts';
import { DEFAULT_IDENTITY, MODEL_DEFAULTS } from './defaults.ts';
import { LabelBook } from './label-book.ts';
import type { Origins } from './origins.ts';
import { compileQuestions } from './questions.ts';
import type { ConfigSource } from './schema.ts';

/** The result is only good if `fault` was never called. */
export async function compileConfig(
  path: string,
  source: ConfigSource,
  origins: Origins,
  fault: (fault: Fault) => void,
  warn: (fault: Fault) => void,
): Promise<Config> {
  const context = new CompileContext(origins, fault, warn);
  compileQuestions(source, context);
  const features = await compileFeatures(source, context);
  const { skip = [], model: { openai, ...model } = {} } = source;
  for (const tier of ['fast', 'pro'] as const) {
    if (model[tier]?.length === 0)
      context.at(source.model ?? {}, tier).fault(`"${tier}" is empty. Name a model, or remove the key.`);
  }
  return {
    path,
    files: [path],
    source,
    origins,
    references: context.references,
    skip: counted(
      1,
      skip.map((condition, index) => compileCondition(condition, context.at(skip, index), context.at)),
    ),
    since: compileSince(source, context),
    neverClose: context.matchedLabels(source['never-close']),
    identity: source.identity ?? DEFAULT_IDENTITY,
    signature: source.signature ?? '',
    labels: new LabelBook(
      source,
      features.flatMap((feature) => feature.group ?? []),
      context,
    ),
    questions: context.questions,
    features,
    model: {
      ...MODEL_DEFAULTS,
      filter: [],
      ...model,
      openai: {
        model: openai?.model ?? MODEL_DEFAULTS.openai.model,
        baseUrl: openai?.['base-url'] ?? MODEL_DEFAULTS.openai.baseUrl,
      },
    },
  };
}

function compileSince(source: ConfigSource, context: CompileContext): number | undefined {
  if (source.since === undefined) return undefined;
  const time = parseTime(source.since);
  if (time === undefined)
    context
      .at(source, 'since')
      .fault(`"${source.since}" is no day of the calendar. Write year-month-day, such as 2026-12-01.`);
  return time;
}
