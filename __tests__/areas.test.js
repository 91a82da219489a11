import * as fc from 'fast-check';
import { distance } from 'fastest-levenshtein';
import { KeywordIndex } from '../src/features/areas/keyword-index.ts';
import { splitWords } from '../src/features/areas/words.ts';
import { planSnapshot } from './support/bundle.js';
import { element, formText } from './support/forms.js';
import { fuzzOptions } from './support/fuzz.js';
import { issue, pullRequest, setUp, story } from './support/planner.js';

/** Areas that each add their own name, from their keywords or their whole definition. */
const listOf = (areas) =>
  Object.fromEntries(
    Object.entries(areas).map(([name, area]) => [
      name,
      { add: name, ...(Array.isArray(area) ? { keywords: area } : area) },
    ]),
  );

async function routed(areas, title, { body = '', files, ...settings } = {}) {
  const life = await story({ areas: { ...settings, list: listOf(areas) } }, issue({ title, body }), {
    files,
  });
  life.run();
  return life.item.labels;
}

describe('a keyword', () => {
  test.each([
    ['s3', '(S3): cannot delete', true],
    ['s3', 'ec2/s3, both', true],
    ['s3', 'ps3 and aws-s3-deployment', false],
    ['s3', 'See https://example.com/s3/docs', false],
    ['bucket', "The `Bucket`'s name", true],
    ['bucket', 'A socket or a backet', false],
    ['kubernetes', 'Kuberntes fails', true],
    ['kubernetes', 'Kubrntes fails', false],
    ['command line', 'The command-line hangs', true],
    ['command-line', 'The command line hangs', true],
    ['command line', 'The comand line hangs', true],
    ['command line', 'Run the command. Line 3 fails', false],
    ['c++', 'Fails in C++17', true],
    ['c++', 'Fails in C and C#', false],
    ['c', 'Fails in C++ and C#', false],
    ['c#', 'C#: no bindings', true],
    ['.net', '.NET 8 support', true],
    ['.net', 'ASP.NET support', true],
    ['.net', 'The net is down at example.net', false],
    ['node.js', 'NodeJS crashes', true],
    ['数据库', '无法连接数据库了', true],
    ['数据库', '数据，库存', false],
    ['s3', 'Ｓ３存储桶出错', true],
    ['サーバー', 'サーバーが落ちる', true],
    ['ฐานข้อมูล', 'เชื่อมต่อฐานข้อมูลไม่ได้', true],
    ['로그인', '로그인이 안 됩니다', true],
    ['Écran', 'éCRAN noir'.normalize('NFD'), true],
    ['база', 'Базар', false],
    ['🐛', '🐛 Oops', true],
  ])('%s in "%s": %s', async (keyword, title, found) => {
    expect(await routed({ a: [keyword] }, title)).toEqual(found ? ['a'] : []);
  });

  test('is found by the index exactly where comparing every pair finds it', () => {
    const word = fc.stringMatching(/^[abc]{1,12}$/);
    fc.assert(
      fc.property(
        fc.uniqueArray(word),
        word,
        fc.constantFrom(0, 0.125, 0.3, 1),
        (keywords, text, similarity) => {
          const near = keywords.filter(
            (one) => distance(one, text) <= (similarity * (one.length + text.length)) / 2,
          );
          const hits = new KeywordIndex(
            keywords.map((one) => [one, one]),
            similarity,
          ).find(splitWords(text));
          expect(hits.map(({ owner }) => owner).sort()).toEqual(
            keywords.includes(text) ? [text] : near.sort(),
          );
        },
      ),
      fuzzOptions(500),
    );
  });
});

describe('the winner', () => {
  const two = { s3: ['s3', 'bucket'], ec2: ['ec2'] };
  const files = {
    '.github/ISSUE_TEMPLATE/a.yml': formText([element('input', 'Bucket'), element('input', 'Notes')]),
  };

  test.each([
    ['is early in the title', two, 'ec2 cannot reach s3', {}, ['ec2']],
    ['sums its mentions', two, 'ec2 s3 bucket', {}, ['s3']],
    ['is in the title, not the body', two, 'It is slow on ec2', { body: 's3 s3\ns3' }, ['ec2']],
    ['follows body-weight', two, 'It is slow on ec2', { body: 's3', 'body-weight': 1 }, ['s3']],
    ['is nobody with the body turned off', two, 'Slow', { body: 's3', 'body-weight': 0 }, []],
    ['may be several', two, 'ec2 and s3', { max: 2 }, ['ec2', 's3']],
    ['ignores a phrase', two, 'Bucket list for ec2', { ignore: 'bucket list' }, ['ec2']],
    [
      "ignores the template's words",
      two,
      'Slow',
      { files, body: '### Bucket\n\nno\n\n### Notes\n\n<!-- s3 -->' },
      [],
    ],
    [
      'has a prefix and a suffix',
      two,
      '@cdk/aws-s3-alpha',
      { prefixes: '@cdk/aws-', suffixes: '-alpha' },
      ['s3'],
    ],
    [
      'has an affix of its own',
      { ...two, iam: { keywords: 'iam', prefixes: 'aws-' } },
      'aws-s3 aws-iam',
      {},
      ['iam'],
    ],
    ['counts a mention once', two, 'ec2 aws s3', { prefixes: 'aws-' }, ['ec2']],
    [
      'is no typo if it is a keyword',
      { a: ['cloudfront'], b: ['cloudfronts'] },
      'cloudfronts',
      { max: 2 },
      ['b'],
    ],
    ['on a tie is spelled right', { a: ['kubernetes'], b: ['s3'] }, 'Slow', { body: 'kuberntes s3' }, ['b']],
    ['on a tie is the longer phrase', { a: ['api'], b: ['api gateway'] }, 'API gateway', {}, ['b']],
    ['on a tie is mentioned first', two, 'Slow', { body: 'ec2 s3' }, ['ec2']],
    ['on a full tie is listed first', { b: ['s3'], a: ['s3'] }, 's3', {}, ['b']],
    [
      'counts a pattern once, in the title or the body',
      { a: { patterns: { '/loki/': 2 } }, b: { patterns: { '/promql/i': 2, 'range query': 1 } } },
      'loki loki PromQL',
      { body: 'loki in a range query' },
      ['b'],
    ],
    ['must score above zero', { a: { keywords: 's3', patterns: { '/minio/': -1 } } }, 's3 on minio', {}, []],
  ])('%s', async (_, areas, title, settings, expected) => {
    expect(await routed(areas, title, settings)).toEqual(expected);
  });
});

describe('routing', () => {
  const areas = {
    default: { add: 'area/unknown' },
    list: {
      s3: { keywords: 's3', add: 'area/s3', assign: '@ann', reviewers: ['bo', 'org/storage'] },
      ec2: { keywords: 'ec2', add: 'area/ec2' },
    },
  };
  const groups = { area: { labels: 'area/*' } };
  const rename = (life, title) =>
    life.happens('reporter', { kind: 'renamed', from: life.item.title, to: title }, { title });

  test('labels and assigns an issue, and says why', async () => {
    const life = await story({ areas }, issue({ title: 'Slow s3' }));
    expect(life.run()).toEqual(['add-label area/s3', 'assign ann']);
    expect(life.last.operations[0].because).toBe('area s3: scores 0.667 for s3');
  });

  test('asks reviewers once, and adds no second assignee', async () => {
    const life = await story({ areas }, pullRequest({}, { title: 's3', assignees: ['cy'] }));
    expect(life.run()).toEqual(['add-label area/s3', 'request-review bo', 'request-review org/storage']);
    life.item.pull.requestedReviewers = [];
    expect(life.run()).toEqual([]);
  });

  test.each([[{}], [{ groups }]])('the default gives way to an area, which then stays: %j', async (more) => {
    const life = await story({ areas, ...more });
    expect(life.run()).toEqual(['add-label area/unknown']);
    expect(rename(life, 'ec2').run()).toEqual(['remove-label area/unknown', 'add-label area/ec2']);
    expect(rename(life, 's3').run()).toEqual([]);
  });

  test.each([
    ['a listed area', 'area/ec2', {}],
    ['another label of the group', 'area/docs', { groups }],
  ])("a person's choice of %s stands", async (_, label, more) => {
    for (const title of ['s3', 'Nothing'])
      expect((await story({ areas, ...more }, issue({ title }))).label(label).run()).toEqual([]);
  });

  test('what a person took off does not come back, nor does the runner-up', async () => {
    const life = await story({ areas }, issue({ title: 's3 on ec2' }));
    life.run();
    life.unlabel('area/s3').happens('maintainer', { kind: 'unassigned', login: 'ann' }, { assignees: [] });
    expect(life.run()).toEqual([]);
    expect(life.held).toContain('add-label area/s3: a person took it off');
  });

  test.each([
    ['a closed item gets no default', {}, { state: 'closed' }],
    ['`for` holds', { for: 'pull-requests' }, { title: 's3' }],
    ['`if` holds', { if: 'has_label("needs-triage")' }, { title: 's3' }],
  ])('%s', async (_, gate, fields) => {
    expect((await story({ areas: { ...areas, ...gate } }, issue(fields))).run()).toEqual([]);
  });

  test('a pattern that runs out of time decides nothing', async () => {
    const list = { ...areas.list, slow: { patterns: { '/(a+)+$/': 5 }, add: 'area/slow' } };
    const life = await story({ areas: { ...areas, list } }, issue({ title: `s3 ${'a'.repeat(50)}!` }));
    expect(life.run()).toEqual([]);
    expect(life.held[0]).toMatch(/area\/s3: .*ran out of time/);
  });

  test('works in the bundle', async () => {
    const titles = ['s3存储桶', 'ec2', 'Other'];
    const { json } = await planSnapshot(
      JSON.stringify({ areas }),
      titles.map((title, index) => ({ number: index + 1, title })),
    );
    const added = json.items
      .toSorted((a, b) => a.number - b.number)
      .map(({ operations }) => operations[0].label);
    expect(added).toEqual(['area/s3', 'area/ec2', 'area/unknown']);
  });
});

test.each([
  ['{}', /needs a "list"/],
  ['{ list: { a: { add: a } } }', /"a" needs "keywords" or "patterns"/],
  ['{ list: { a: { keywords: /s3/i } } }', /under an area's "patterns"/],
  ['{ list: { a: { keywords: "=>" } } }', /no word to look for/],
  ['{ list: { a: { patterns: { /(/: 1 } } } }', /regular expression/],
  ['{ list: { a: { keywords: a, add: "{{ title }}" } } }', /no \{\{ placeholder/],
  [
    `{ prefixes: [${'a,'.repeat(400)}], suffixes: [${'b,'.repeat(400)}], list: { a: { keywords: a } } }`,
    /limit is 100000/,
  ],
])('a bad config is refused: %#', async (areas, message) => {
  await expect(setUp(`areas: ${areas}`)).rejects.toThrow(message);
});
