import type { Plugin } from 'esbuild';
import { join } from 'node:path';

const UNUSED_PLUGINS = /^@octokit\/plugin-(rest-endpoint-methods|paginate-rest)$/;

/** Leaves out the parts of the Actions toolkit that every run would load and none calls. */
export const trimToolkit: Plugin = {
  name: 'trim-toolkit',
  setup(build) {
    // The client calls only `octokit.request`.
    build.onResolve({ filter: UNUSED_PLUGINS }, ({ path }) => ({ path, namespace: 'unused' }));
    build.onLoad({ filter: /./, namespace: 'unused' }, () => ({
      contents: 'export const restEndpointMethods = () => ({}), paginateRest = () => ({});',
    }));
    // These bring in child processes and a second HTTP client. They stay if anything of theirs is used.
    build.onResolve({ filter: /^\.\/(oidc-utils|platform)\.js$/ }, ({ path, resolveDir }) =>
      /[\\/]@actions[\\/]core[\\/]/.test(resolveDir)
        ? { path: join(resolveDir, path), sideEffects: false }
        : undefined,
    );
  },
};
