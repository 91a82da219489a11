// The imported `areas` against aws-issue-triage-manager's scoring, written out plainly from its behaviour.
import { distance } from 'fastest-levenshtein';
import { parse } from 'yaml';
import { describeWithData } from './support/data.js';
import { CONFIG, dataText, imported, issue, labelsGiven } from './support/importing.js';

const bare = (word) => word.toLowerCase().replace(/[\s`_\-():[\].]/g, '');

function spellingsOf({ keywords, affixes = {}, enableGlobalAffixes }, common) {
  const [prefixes, suffixes] = ['prefixes', 'suffixes'].map((side) => [
    '',
    ...((enableGlobalAffixes !== false && common[side]) || []),
    ...(affixes[side] ?? []),
  ]);
  return keywords.flatMap((word) =>
    prefixes.flatMap((before) => suffixes.map((after) => bare(before + word + after))),
  );
}

/** The areas with the highest score. The tool breaks a last tie by order, which is not the point here. */
function winners(areas, title, similarity = 0.125) {
  const words = title.split(/[ ().]/).map(bare);
  const fits = (word, keyword) => {
    const allowed = (similarity * (word.length + keyword.length)) / 2;
    return Math.abs(word.length - keyword.length) <= allowed && distance(word, keyword) <= allowed;
  };
  const scores = areas.map(({ spellings }) =>
    words.reduce(
      (sum, word, index) =>
        sum + (spellings.filter((keyword) => fits(word, keyword)).length * 2) / (index + 2),
      0,
    ),
  );
  const best = areas.filter((_, index) => scores[index] > 0 && scores[index] === Math.max(...scores));
  return best.length > 1 && similarity > 0 ? winners(areas, title, 0) : best;
}

describeWithData('public configs of aws-issue-triage-manager', () => {
  test.each([
    'aws__aws-cdk-cli__issue-label-assign.yml',
    'scanlonp__github-action-replace-labels__issue-label-assign.yml',
  ])('%s: each keyword routes a title as the tool would', async (name) => {
    const text = dataText('peers', 'aws-issue-triage-manager', name);
    const workflow = parse(text);
    const env = workflow.env ?? Object.values(workflow.jobs)[0].env;
    const areas = JSON.parse(env.AREA_PARAMS).map((area) => ({
      ...area,
      spellings: spellingsOf(area, JSON.parse(env.AREA_AFFIXES)),
    }));
    const keywords = new Set(areas.flatMap((area) => area.keywords));
    const titles = [...keywords].map((word) => `(${word.replaceAll(' ', '-')}): it breaks`);
    const given = await labelsGiven(
      { [CONFIG]: (await imported({}, { given: { [name]: text } })).text },
      titles.map((title) => issue(title, '', { labels: ['needs-triage'] })),
    );
    const differing = titles.flatMap((title, index) => {
      const expected = winners(areas, title).map(({ labels = [] }) => labels.toSorted().join());
      return (expected.length > 0 ? expected : ['']).includes(given[index].join())
        ? []
        : `${title}: ${given[index]}, not ${expected}`;
    });
    expect(differing).toEqual([]);
    expect(new Set(given.flat()).size).toBeGreaterThan(areas.length / 2);
  });
});
