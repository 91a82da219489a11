import { and, joinUnknowns, not, or, Unknown, type Verdict } from '../../conditions/verdict.ts';
import type { CompileContext } from '../../config/compile-context.ts';
import { isFor } from '../../config/config.ts';
import type { Proposal } from '../../plan/proposal.ts';
import { fold, includesName } from '../../text/names.ts';
import type { Feature, Scene } from '../feature.ts';
import { proposalOf, withdrawalOf } from './actions.ts';
import { compileRules, type Rule } from './rule.ts';
import type { RuleSource } from './schema.ts';
import { holdsButForOurWrites, holdsButForOwnLabels, standingWork } from './standing.ts';

export interface RulesFeature extends Feature {
  key: 'rules';
  rules: Rule[];
}

export function compile(sources: RuleSource[], context: CompileContext): RulesFeature {
  const rules = compileRules(sources, context);
  return {
    key: 'rules',
    rules,
    modelLabels: rules.flatMap((rule) => (rule.questions.length > 0 ? rule.labels : [])),
    needsLabels: rules.some(
      ({ add, source }) => !source.create && add.some((wording) => wording.source.includes('{{')),
    ),
    propose: (scene) =>
      run(
        rules.filter((rule) => isFor(rule.source.for ?? 'both', scene.facts.item)),
        scene,
      ),
  };
}

function* run(rules: Rule[], scene: Scene): Generator<Proposal> {
  const newLabels = countLimitedLabels(rules, scene);
  let reached: Verdict = true;
  for (const rule of rules) {
    if (reached === false) return;
    const { facts } = scene;
    const considered: Verdict = and(reached, rule.onlyIf.test(facts));
    const holds = considered !== false && rule.if.test(facts);
    scene.observe?.({ title: rule.title, conditions: [rule.onlyIf, rule.if], reached, facts });
    if (considered === false) continue;

    const fires = and(considered, holds);
    const limit = rule.source['label-limit'] ?? Infinity;
    const work = holds === true ? -1 : standingWork(rule, scene);
    const stops: Verdict =
      Boolean(rule.source.stop) && or(holds, work >= 0 && holdsButForOurWrites(rule, scene, work));
    const lapsed =
      Boolean(rule.source.sync) &&
      holds !== true &&
      and(considered, not(or(holds, holdsButForOwnLabels(rule, scene))));
    if (fires !== false) {
      const proposal = proposalOf(rule, facts);
      const overLimit =
        newLabels > limit && proposal.add?.some((label) => !includesName(facts.item.labels, label));
      yield {
        ...proposal,
        hangsOn: joinUnknowns([fires, proposal.hangsOn]),
        refused: overLimit ? `${newLabels} new labels are over the label-limit of ${limit}` : undefined,
      };
    }
    if (lapsed !== false)
      yield { ...withdrawalOf(rule), hangsOn: lapsed instanceof Unknown ? lapsed : undefined };

    const stands = work >= 0 && (lapsed !== true || standingWork(rule, scene) >= 0);
    scene.setMatched(or(facts.matched, fires, stands && (lapsed === true || not(lapsed))));
    reached = and(reached, not(and(considered, stops)));
  }
}

/** How many labels the rules with `label-limit` would newly add between them. */
function countLimitedLabels(rules: Rule[], { facts }: Scene): number {
  const limited = rules.filter(
    (rule) =>
      rule.source['label-limit'] !== undefined && and(rule.onlyIf.test(facts), rule.if.test(facts)) === true,
  );
  const labels = limited.flatMap((rule) => proposalOf(rule, facts).add ?? []);
  return new Set(labels.filter((label) => !includesName(facts.item.labels, label)).map(fold)).size;
}
