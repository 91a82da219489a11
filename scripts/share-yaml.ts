import type { Plugin } from 'esbuild';
import { readFileSync } from 'node:fs';

/** @github/issue-parser ships with a second copy of `yaml` inlined. This has it use the bundle's own. */
export const shareYaml: Plugin = {
  name: 'share-yaml',
  setup(build) {
    build.onLoad({ filter: /issue-parser[\\/]dist[\\/]index\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const ownCode = source.indexOf('\nvar FieldType;');
      if (ownCode < 0) throw new Error('@github/issue-parser has changed. Update scripts/share-yaml.ts.');
      return { contents: `import * as YAML from 'yaml';${source.slice(ownCode)}` };
    });
  },
};
