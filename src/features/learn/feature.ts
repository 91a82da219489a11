import type { CompileContext } from '../../config/compile-context.ts';
import type { Prediction } from '../../history/learning/classifier.ts';
import { familyOf } from '../../history/learning/family-of.ts';
import { oneLine, shorten } from '../../text/inert.ts';
import { includesName } from '../../text/names.ts';
import type { Feature } from '../feature.ts';
import { settingsOf } from './defaults.ts';
import type { LearnSource } from './schema.ts';

export function compile(section: LearnSource, context: CompileContext): Feature {
  const { labels: patterns } = settingsOf(section);
  context.matchedLabels(section.labels);
  if (patterns.length === 0)
    context.at(section, 'labels').fault('"learn" has no labels. Name some, such as "area/*".');
  return {
    key: 'learn',
    gate: context.gate(section, 'issues'),
    *propose({ facts: { labels }, signals: { learned = [] } }) {
      const filled = new Set(labels.map((label) => familyOf(patterns, label)));
      for (const prediction of learned.filter(({ applies }) => applies)) {
        const { label } = prediction;
        // One that is on already is still wanted, or a `sync` rule would take it off.
        if (filled.has(familyOf(patterns, label)) && !includesName(labels, label)) continue;
        yield { because: reasonOf(prediction), add: [label], fillOnly: true };
      }
    },
  };
}

function reasonOf({ words, score, threshold }: Prediction): string {
  const quoted = words.map((word) => `"${shorten(oneLine(word), 40)}"`).join(', ');
  return `learn: the ${words.length === 1 ? 'word' : 'words'} ${quoted} (score ${score.toFixed(2)}, threshold ${threshold?.toFixed(2)})`;
}
