const { transformSync } = require('esbuild');

// esbuild, as in the bundle: it only strips types, which the type checker has already read.
module.exports = {
  process(source, file) {
    if (file.endsWith('.yml')) return { code: `module.exports = ${JSON.stringify(source)};` };
    return transformSync(source, {
      loader: 'ts',
      format: 'esm',
      target: 'node20',
      sourcemap: true,
      sourcefile: file,
    });
  },
};
