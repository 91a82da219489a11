import type { CompileContext } from '../config/compile-context.ts';
import type { ConfigSource } from '../config/schema.ts';
import type { Feature } from './feature.ts';
import * as fields from './fields/feature.ts';
import * as initial from './initial/feature.ts';
import * as priority from './priority/feature.ts';
import * as rules from './rules/feature.ts';

interface FeatureModule<Key extends keyof ConfigSource> {
  compile(section: NonNullable<ConfigSource[Key]>, context: CompileContext): Feature;
}

const feature =
  <Key extends keyof ConfigSource>(key: Key, load: () => FeatureModule<Key> | Promise<FeatureModule<Key>>) =>
  async (source: ConfigSource, context: CompileContext) => {
    const section = source[key];
    return section === undefined ? [] : [(await load()).compile(section, context)];
  };

/**
 * In the order in which they propose: learn, areas, fields, priority, checks, duplicates, rules, policy, groups, owners.
 * One that is large, or that few configs use, is loaded by `import()`.
 */
const FEATURES = [
  feature('learn', () => import('./learn/feature.ts')),
  feature('areas', () => import('./areas/feature.ts')),
  feature('fields', () => fields),
  feature('priority', () => priority),
  feature('checks', () => import('./checks/feature.ts')),
  feature('duplicates', () => import('./duplicates/feature.ts')),
  feature('rules', () => rules),
  feature('policy', () => import('./policy/feature.ts')),
  feature('groups', () => initial),
  feature('owners', () => import('./owners/feature.ts')),
];

export async function compileFeatures(source: ConfigSource, context: CompileContext): Promise<Feature[]> {
  return (await Promise.all(FEATURES.map((compile) => compile(source, context)))).flat();
}
