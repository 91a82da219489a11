const TOPICS = {
  'area/db': ['postgres', 'migration', 'transaction', 'schema', 'query', 'index'],
  'area/ui': ['button', 'layout', 'colour', 'dialog', 'scroll', 'font'],
  'area/auth': ['password', 'token', 'login', 'session', 'cookie', 'oauth'],
};
const FILLER = 'the when after slow broken please update again wrong missing today version fails shows'.split(
  ' ',
);
const DAY = 86_400_000;

/** A seeded source of numbers from 0 to 1. */
export function randomFrom(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** Issues, a day apart, whose words follow their label. `noise` is the share that get a label by chance. */
export function madeUpHistory(count, { topics = TOPICS, noise = 0, seed = 7, space = ' ' } = {}) {
  const random = randomFrom(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const names = Object.keys(topics);
  return Array.from({ length: count }, (_, at) => {
    const topic = names[at % names.length];
    const words = (length) =>
      Array.from({ length }, (_, n) => pick(n % 2 ? FILLER : topics[topic])).join(space);
    const label = random() < noise ? pick(names) : topic;
    return {
      number: at + 1,
      unconfirmed: [],
      isSettled: true,
      title: words(4),
      text: words(10),
      labels: label ? [label] : [],
      createdAt: Date.UTC(2020, 0) + at * DAY,
    };
  });
}

/** The same as closed issues of a snapshot. */
export function madeUpRecords(count, options) {
  return madeUpHistory(count, options).map(({ number, title, text, labels, createdAt }) => ({
    number,
    title,
    body: text,
    labels,
    state: 'closed',
    user: { login: 'reporter' },
    created_at: new Date(createdAt).toISOString(),
    closed_at: new Date(createdAt + DAY / 2).toISOString(),
  }));
}
