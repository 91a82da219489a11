import { connectGitHub } from '../../../src/github/connect.ts';
import { startGitHub } from '../github-server.js';

/** Gives a function that starts a server and connects to it. Each server is closed, and so checked, after its test. */
export function useGitHub() {
  const started = [];
  afterEach(() => Promise.all(started.splice(0).map((github) => github.close())));

  return async (seed, { patience, ...settings } = {}) => {
    const github = await startGitHub(seed);
    started.push(github);
    const logged = [];
    const note = (line) => logged.push(line);
    const connection = connectGitHub({
      ...github.settings,
      log: { info: note, notice: note, warning: note, secret() {} },
      patience: { backoffMs: 1, ...patience },
      ...settings,
    });
    const read = async (number) => (await connection.repository.readItems([number]))[0];
    const write = async (number, writes, definitions = []) =>
      connection.writer.write(await read(number), writes, definitions);
    return { github, logged, read, write, ...connection };
  };
}

export const lines = (requests) =>
  requests.map(({ method, path }) => `${method} ${path.replace('/repos/o/r', '')}`);

export const many = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));

export const numbered = (count) => many(count, (number) => ({ number }));
