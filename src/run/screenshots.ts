import type { Image } from '../model/model.ts';
import type { Run } from './context.ts';
import type { Subject } from './subject.ts';

const fetched = new WeakMap<Subject, Promise<Image[]>>();

/** With `model.images`, an item's attachments. They are fetched once, when a model is first asked. */
export async function screenshotsFor(subject: Subject, run: Run): Promise<Image[] | undefined> {
  if (!run.config.model.images) return undefined;
  const images = fetched.get(subject) ?? fetchFor(subject, run);
  fetched.set(subject, images);
  return images;
}

async function fetchFor({ item, setting }: Subject, { options, repository, log }: Run): Promise<Image[]> {
  const { attachmentHosts, fetchScreenshots } = await import('../model/screenshots.ts');
  const access = options.source.kind === 'github' ? options.source.access : undefined;
  // The token belongs to the GitHub whose API is in use, so without the runner's word that one is meant.
  const server =
    options.variables.GITHUB_SERVER_URL || (access?.apiUrl.replace('://api.', '://') ?? 'https://github.com');
  return fetchScreenshots(setting.form.ownWords, {
    hosts: attachmentHosts(server),
    token: access?.token,
    renderedBody: async () => (await repository.live?.bodyHtml(item.number)) ?? null,
    warn: (message) => log.warning(`#${item.number}: ${message}`),
  });
}
