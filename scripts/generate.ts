import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { generatedFiles, withFreshBundle } from './generated-files.ts';

for (const [path, text] of withFreshBundle(generatedFiles)) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
