import type { Config } from '../config/config.ts';
import type { Origin } from '../config/origins.ts';
import type { Rule } from '../features/rules/rule.ts';
import type { RulesFeature } from '../features/rules/feature.ts';
import type { TextFile } from '../files/file-tree.ts';
import type { Field, Template } from '../forms/template.ts';
import { findField } from '../conditions/facts.ts';

/** All that the lints look at. */
export interface Project {
  config: Config;
  templates: Template[];
  workflows: TextFile[];
  /** The repository's labels, where GitHub was asked. */
  labels?: string[];
}

/** False for a preset and for another repository's file, which the user cannot mend. */
export const isLocal = ({ file }: Partial<Origin>) =>
  !/^(preset|[\w.-]+\/[\w.-]+(@[^:]+)?):/.test(file ?? '');

export const rulesOf = ({ features }: Config): Rule[] =>
  features.find((feature): feature is RulesFeature => feature.key === 'rules')?.rules ?? [];

export const fieldOf = (template: Template, id: string): Field | undefined =>
  findField({ template, answers: new Map(), ownWords: '' }, id);

/** A rule's title, to begin a sentence with. */
export const leading = (title = '') => title.replace(/^rule/, 'Rule');

export const quoted = (names: readonly string[]) => names.map((name) => `"${name}"`).join(', ');
