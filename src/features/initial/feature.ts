import { matchesAnyWildcard } from '../../text/names.ts';
import type { Feature } from '../feature.ts';

/** Gives each empty group of an open item its `initial` label. */
export function compile(): Feature {
  return {
    key: 'groups',
    *propose(scene) {
      for (const { name, labels, initial } of scene.groups) {
        const { item, ledger, labels: proposed } = scene.facts;
        if (!initial || item.state === 'closed' || scene.isClosing) continue;
        if (scene.signals.awaitedLabels?.some((label) => matchesAnyWildcard(labels, label))) continue;
        if (proposed.some((label) => matchesAnyWildcard(labels, label))) continue;
        const last = ledger.last((event) => 'label' in event && matchesAnyWildcard(labels, event.label));
        if (item.timeline[last]?.kind === 'unlabeled' && ledger.by(last) === 'person') continue;
        yield { because: `group ${name}: its initial label, as it has none`, add: [initial], fillOnly: true };
      }
    },
  };
}
