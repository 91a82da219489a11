import { readdirSync } from 'node:fs';
import { parse } from 'yaml';
import { dataPath, describeWithData } from './support/data.js';
import { CONFIG, dataText, form, imported, issue, labelsGiven, planned, pull } from './support/importing.js';

describeWithData("other tools' public configs", () => {
  const all = readdirSync(dataPath('peers')).flatMap((tool) =>
    readdirSync(dataPath('peers', tool)).map((name) => `${tool}/${name}`),
  );
  const matching = (words) => all.filter((path) => path.includes(words));
  const texts = (paths) => Object.fromEntries(paths.map((path) => [path, dataText('peers', path)]));
  const importOf = (paths, files = {}) => imported(files, { given: texts(paths) });
  const labelsOf = async (words, records, files = {}, answers = {}) =>
    labelsGiven({ ...files, [CONFIG]: (await importOf(matching(words), files)).text }, records, answers);

  const needsItsFile = (path) => /workflow\.yml$|super-labeler\.yml$|^issuer.*yml$/.test(path);
  const toolOf = (path) =>
    path.split('/')[0].replace('github-', '').replace('issue-team-scheduler', 'grafana');

  test.each(all.filter((path) => !needsItsFile(path)))('%s alone gives a valid config', async (path) => {
    const { text, tools, failures, companions } = await importOf([path]);
    expect([tools.join().toLowerCase(), failures]).toEqual([expect.stringContaining(toolOf(path)), '']);
    expect(await planned({ ...texts([path]), ...companions, [CONFIG]: text }, [issue('t')])).toHaveLength(1);
  });

  test.each(all.filter(needsItsFile))('%s names what it lacks, and imports with it', async (path) => {
    await expect(importOf([path])).rejects.toThrow(/Give (that file|it|them) to the command too/);
    const { text, failures } = await importOf(matching(path.slice(0, path.lastIndexOf('__'))));
    expect(failures).toBe('');
    expect(await planned({ [CONFIG]: text }, [issue('t')])).toHaveLength(1);
  });

  test.each(matching('advanced-issue-labeler.yml'))('%s: each key gives its labels', async (path) => {
    for (const { template: [name] = ['bug.yml'], section } of parse(dataText('peers', path)).policy)
      for (const {
        id: [id],
        label,
      } of section) {
        const keys = [...new Set(label.flatMap((entry) => entry.keys))];
        const files = form(name, { [id]: keys, more: null });
        const records = keys.map((key) => issue('t', `### ${id}\n\n${key}\n\n### more\n\nwords`));
        expect(await labelsOf(path, records, files)).toEqual(
          keys.map((key) =>
            label.flatMap((entry) => (entry.keys.includes(key) ? entry.name : [])).toSorted(),
          ),
        );
      }
  });

  test.each([
    ['FreeTubeApp', issue('data loss', 'visual bug, causes crash'), ['B: crash', 'B: visual']],
    ['catppuccin', issue('lbl:bsky', 'lbl:elk,more\nlbl:github!'), ['bsky', 'elk']],
    ['discordjs', issue('t', '### Which package is this bug report for?\n\nrest\n'), ['packages:rest']],
    ['hashicorp', issue('t', 'panic: nil'), ['bug', 'crash']],
    ['LegadoTeam', issue('t', '- [x] 漫画阅读'), ['area: manga']],
    ['LegadoTeam', issue('t', '- [ ] 漫画阅读'), []],
    ['aws-github-ops', issue('My bucket and my instance'), ['s3']],
    [
      'aws__aws-cdk-cli',
      issue('@aws-cdk/toolkit-lib fails', '', { labels: ['needs-triage'] }),
      ['@aws-cdk/toolkit-lib'],
    ],
    ['aws__aws-cdk-cli', issue('toolkit fails', '', { labels: ['needs-triage', 'p1'] }), []],
    [
      'scanlonp',
      issue('(aws-lightsail): no disk', '', { labels: ['needs-triage'] }),
      ['package/aws-lightsail'],
    ],
    ['regex-labeler-readme', issue('A bug: not working', 'It is slower'), ['performance-degradation']],
    ['regex-labeler-cfg', issue('Wrong assignment'), ['ic-assignment']],
    ['SUSE', pull(['a']), ['example']],
    ['SUSE', pull(['a'], { draft: true }), []],
    ['jbinda', issue('BUG: WIP'), ['bug']],
    [
      'jbinda',
      pull(['packages/mobile/ios/a', '.github/b'], { head: { ref: 'fix/c' } }),
      ['automation', 'bugfix', 'iOS'],
    ],
  ])('%s labels case %# as the tool would', async (words, record, labels) => {
    expect(await labelsOf(words, [record])).toEqual([labels]);
  });

  test.each(matching('IvanFon'))('%s: titles count as the tool counts them', async (path) => {
    const { labels, issue: rules } = JSON.parse(dataText('peers', path));
    const titles = ['bug: a', 'chore(x): b', 'maint: c', 'style: d', 'docs: e', 'revert: f', 'nothing'];
    const holds =
      (title) =>
      ({ type, pattern = '', value }) => {
        const [, source, flags] = /^\/(.*)\/(\w*)$/.exec(pattern) ?? [];
        const text = { titleMatches: title, descriptionMatches: '' }[type];
        return text === undefined
          ? value === { isOpen: true, isLocked: false }[type]
          : new RegExp(source ?? pattern, flags).test(text);
      };
    const expected = titles.map((title) =>
      Object.entries(rules)
        .flatMap(([id, { requires, conditions }]) =>
          conditions.filter(holds(title)).length >= requires ? (labels[id]?.name ?? []) : [],
        )
        .toSorted(),
    );
    expect(expected.flat().length).toBeGreaterThan(1);
    expect(
      await labelsOf(
        path,
        titles.map((title) => issue(title)),
      ),
    ).toEqual(expected);
  });

  test.each([
    ['LibreTranslate', 'B', ['possible bug']],
    ['LibreTranslate', 'B T', ['model improvement']],
    ['__ODM', 'P D E', ['possible software fault']],
    ['WebODM', 'Q', []],
    ['issuewhiz__readme', 'B', ['enhancement']],
  ])('%s with yes for %s', async (words, yes, labels) => {
    const answers = Object.fromEntries(
      [...'ABDEPQT', 'SC'].map((name) => [name, yes.split(' ').includes(name)]),
    );
    expect(await labelsOf(words, [issue('t')], {}, answers)).toEqual([labels]);
  });

  test("issuer's ticked boxes become labels", async () => {
    const [path] = matching('new-idea.md');
    const text = dataText('peers', path);
    const files = { [`.github/ISSUE_TEMPLATE/${path.split('/')[1]}`]: text };
    const blank = text.slice(text.indexOf('\n---') + 4);
    const filled = blank
      .replace(/^\[_.*/gm, 'Own words.')
      .replace(/\[ \](?= (Beginner|Much work|Bots))/g, '[x]');
    expect(await labelsOf('issuer/', [issue('t', filled), issue('t', blank)], files)).toEqual([
      ['Beginner', 'Bots', 'Much work', 'valid'],
      ['invalid'],
    ]);
  });
});
