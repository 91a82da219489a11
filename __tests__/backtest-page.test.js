import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { backtestSnapshot, closedIssues } from './support/backtest.js';
import { describeWithChromium, launchChromium } from './support/chromium.js';

const HOSTILE_TITLE = `casino </td></table><script>document.title='x'</script><img src=x.png onerror="alert(1)">&lt;`;
const HOSTILE_LABEL = '</title></svg><b id="x">';

const CONFIG = JSON.stringify({
  rules: [
    { name: 'crash', if: { title: 'crash' }, add: 'bug' },
    { name: '<i>odd</i>', if: { title: 'odd' }, add: HOSTILE_LABEL },
    { name: 'spam', if: { title: 'casino' }, close: true },
  ],
});
const many = (length, record) => Array.from({ length }, () => record);
const RECORDS = closedIssues(
  ...many(15, { title: 'Crash', labels: ['bug'] }),
  ...many(29, { title: 'Best casino', state_reason: 'not_planned' }),
  ...many(4, { title: 'Crash', labels: ['docs'] }),
  { title: 'Odd', labels: [HOSTILE_LABEL] },
  { title: HOSTILE_TITLE, state_reason: 'completed' },
);

describeWithChromium('the backtest page', () => {
  let browser, page, url;
  const [requests, complaints] = [[], []];
  const section = (name) => page.locator('section', { has: page.getByRole('heading', { name }) });

  beforeAll(async () => {
    const { cwd } = await backtestSnapshot(CONFIG, RECORDS, { args: ['--html', 'page.html'] });
    browser = await launchChromium();
    page = await browser.newPage({ offline: true, viewport: { width: 1200, height: 800 } });
    page.on('request', (request) => requests.push(request.url()));
    for (const kind of ['console', 'pageerror']) page.on(kind, (said) => complaints.push(String(said)));
    await page.goto((url = pathToFileURL(join(cwd, 'page.html')).href));
  });
  afterAll(() => browser?.close());

  test('loads nothing, and gives the browser nothing to complain of', () => {
    expect([requests, complaints]).toEqual([[url], []]);
  });

  test('shows the figures', async () => {
    expect(await page.locator('dd').allInnerTexts()).toEqual(['80.0%', '100.0%', '40.0%', '30', '0']);
    const cells = await section('Rules').locator('tbody tr').first().locator('td').allInnerTexts();
    expect(cells).toEqual(['rule crash', '19', '19', '15', '78.9%', '78.9%', '100.0%', '38.0%']);
  });

  test('draws each label at its precision', async () => {
    const chart = page.getByRole('img', { name: 'Precision against recall' });
    const middleOf = async (mark) => {
      const { y, height } = await mark.boundingBox();
      return y + height / 2;
    };
    const marks = [
      chart.locator('.grid').first(),
      chart.locator('.grid').last(),
      chart.locator('.dot').first(),
    ];
    const [none, all, bug] = await Promise.all(marks.map(middleOf));
    expect((none - bug) / (none - all)).toBeCloseTo(0.789, 2);
    expect(
      await page.getByRole('img', { name: 'Labels over time' }).locator('.coverage circle').count(),
    ).toBe(2);
  });

  test('keeps titles, labels and rule names as text', async () => {
    expect(await page.locator('script, img, b, i').count()).toBe(0);
    expect(await page.locator('td').allTextContents()).toEqual(
      expect.arrayContaining([HOSTILE_TITLE, HOSTILE_LABEL, 'rule <i>odd</i>']),
    );
    expect(await page.locator('svg .name').allTextContents()).toContain(HOSTILE_LABEL);
  });

  test('lists a wrong label once, however often it was added', async () => {
    expect(await section('Worst misses').getByText('wrong label').count()).toBe(1);
  });

  test('folds a long table, and opens it with no script', async () => {
    const closes = section('Would have been closed');
    expect(await closes.locator('tbody tr:visible').count()).toBe(14);
    await closes.getByLabel('Show all 30').check();
    expect(await closes.locator('tbody tr:visible').count()).toBe(30);
  });

  test('fits a phone', async () => {
    await page.setViewportSize({ width: 375, height: 700 });
    expect(await page.locator('html').evaluate((root) => root.scrollWidth)).toBe(375);
  });
});
