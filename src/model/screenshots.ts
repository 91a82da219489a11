import { download } from '../network/download.ts';
import type { Image } from './model.ts';

const MAX_IMAGES = 4;
/** With base64's extra third, four of these stay under Gemini's 20 MB for a request. */
const MAX_IMAGE_BYTES = 3 * 2 ** 20;
const SECONDS = 10;

export interface AttachmentHosts {
  /** The origin of GitHub's web pages, such as `https://github.com`. The token goes nowhere else. */
  server: string;
  /** The origins that GitHub serves attachments from, or redirects to. */
  storage: RegExp;
}

const GITHUB_STORAGE =
  /^https:\/\/((private-)?user-images\.githubusercontent\.com|github-production-user-asset-6210df\.s3\.amazonaws\.com)$/;
const ASSET_PATH =
  /^\/(user-attachments\/assets|[\w.-]+\/[\w.-]+\/assets\/\d+|storage\/user\/\d+\/files)\/[\w-]+$/;

/** An Enterprise Server keeps its attachments itself, on `media.` if it isolates subdomains. */
export function attachmentHosts(serverUrl: string): AttachmentHosts {
  const { origin, protocol, host } = new URL(serverUrl);
  if (origin === 'https://github.com') return { server: origin, storage: GITHUB_STORAGE };
  return { server: origin, storage: new RegExp(`^${protocol}//media\\.${host.replace(/\W/g, '\\$&')}$`) };
}

function isAttachment(address: URL, hosts: AttachmentHosts): boolean {
  if (address.username !== '' || address.password !== '') return false;
  return address.origin === hosts.server
    ? ASSET_PATH.test(address.pathname)
    : hosts.storage.test(address.origin);
}

/** The first attachments that a body links to, in Markdown or HTML. Other addresses are not touched. */
export function attachmentLinks(body: string, hosts: AttachmentHosts): string[] {
  const links = new Set<string>();
  for (const [found] of body.matchAll(/https?:\/\/[^\s"'<>()[\]]+/g)) {
    const link = found.replaceAll('&amp;', '&');
    if (!URL.canParse(link)) continue;
    const address = new URL(link);
    if (isAttachment(address, hosts) && !/\.(gif|mp4|mov|webm|svg)$/i.test(address.pathname))
      links.add(address.href);
    if (links.size === MAX_IMAGES) break;
  }
  return [...links];
}

export interface ScreenshotSource {
  hosts: AttachmentHosts;
  token: string | undefined;
  /** The body as GitHub renders it. In a private repository only its signed links can be fetched. */
  renderedBody(): Promise<string | null>;
  warn(message: string): void;
}

/** The images attached to a body. One that cannot be had is left out, with a warning. */
export async function fetchScreenshots(body: string, source: ScreenshotSource): Promise<Image[]> {
  const { hosts, token } = source;
  const get = (link: string) =>
    download(link, {
      maxBytes: MAX_IMAGE_BYTES,
      seconds: SECONDS,
      headersFor(address): Record<string, string> | null {
        if (!isAttachment(address, hosts)) return null;
        return token && address.origin === hosts.server ? { authorization: `token ${token}` } : {};
      },
    });
  let signedLinks: Promise<string[]> | undefined;

  async function imageAt(link: string, index: number): Promise<Image[]> {
    let result = await get(link);
    if (!result.ok && result.why.startsWith('the server answered 4')) {
      signedLinks ??= source.renderedBody().then(
        (html) => attachmentLinks(html ?? '', hosts),
        () => [],
      );
      const id = new URL(link).pathname.split('/').at(-1) ?? link;
      const signed = (await signedLinks).find((other) => other !== link && other.includes(id));
      if (signed !== undefined) result = await get(signed);
    }
    const mimeType = result.ok ? imageType(result.bytes) : undefined;
    if (result.ok && mimeType) return [{ mimeType, data: result.bytes.toString('base64') }];
    source.warn(
      `Attachment ${index + 1} is left out: ${result.ok ? 'it is not PNG, JPEG or WebP' : result.why}.`,
    );
    return [];
  }

  return (await Promise.all(attachmentLinks(body, hosts).map(imageAt))).flat();
}

/** By its first bytes, as an attachment has no extension and its stated type is the uploader's word. */
function imageType(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 12);
  if (start.startsWith('\x89PNG\r\n\x1a\n')) return 'image/png';
  if (start.startsWith('\xff\xd8\xff')) return 'image/jpeg';
  return start.startsWith('RIFF') && start.endsWith('WEBP') ? 'image/webp' : undefined;
}
