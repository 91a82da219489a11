// The least that any tool must do: one read, a model call for each item, and one write. It loads no library.
// Arguments: the item numbers. WRITE=1 makes the write; with no Gemini key there are no model calls.
const { env } = process;
const CONCURRENCY = 8;

async function post(url, headers, body) {
  const reply = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
  });
  if (!reply.ok) throw new Error(`${url} answered ${reply.status}: ${await reply.text()}`);
  return reply.json();
}

const gitHub = (url, body) => post(url, { authorization: `token ${env.GITHUB_TOKEN}` }, body);

const ask = ({ title, body }) =>
  post(
    `${env.GOOGLE_GEMINI_BASE_URL}/v1beta/models/gemini-3.5-flash-lite:generateContent`,
    { 'x-goog-api-key': env.GEMINI_API_KEY },
    {
      contents: [{ role: 'user', parts: [{ text: `${title}\n${body}` }] }],
      generationConfig: {
        responseMimeType: 'application/json',
        responseJsonSchema: { type: 'object', properties: {} },
      },
      store: false,
    },
  );

const numbers = process.argv.slice(2);
const [owner, name] = env.GITHUB_REPOSITORY.split('/');
const fields = numbers.map(
  (number) =>
    `n${number}: issueOrPullRequest(number: ${number}) { ... on Issue { title body } ... on PullRequest { files(first: 100) { nodes { path } } } }`,
);
const { data } = await gitHub(env.GITHUB_GRAPHQL_URL, {
  query: `{ repository(owner: "${owner}", name: "${name}") { ${fields.join(' ')} } }`,
});
const waiting = env.GEMINI_API_KEY ? Object.values(data.repository) : [];
await Promise.all(
  Array.from({ length: CONCURRENCY }, async () => {
    while (waiting.length > 0) await ask(waiting.pop());
  }),
);
if (env.WRITE)
  await gitHub(`${env.GITHUB_API_URL}/repos/${env.GITHUB_REPOSITORY}/issues/${numbers[0]}/labels`, {
    labels: ['kind/bug'],
  });
