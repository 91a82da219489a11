import type { LabelDefinition } from '../plan/plan.ts';
import type { Log } from '../report/log.ts';
import { fold, sameName } from '../text/names.ts';
import { saying } from './faults.ts';
import { cursorAfter, literal, nodesOf, PAGE_INFO, PAGE_SIZE, type Graph, type Page } from './graph.ts';
import { READ_ITEMS } from './items.ts';
import { Memory } from '../source/memory.ts';

type LabelPage = Page<{ name: string; color: string; description: string | null }> | null;

const NEEDS = '`issues: write`, which creating or changing a label takes even for a pull request';

/** A label's name as the last part of an address. */
export function labelSegment(name: string): string {
  // An address ending in dots would collapse to the one that takes off all of an item's labels.
  if (/^\.{0,2}$/.test(name)) throw new Error(`GitHub's API cannot address a label named "${name}".`);
  return encodeURIComponent(name);
}

/** The repository's labels, read a page at a time and only as far as needed. */
export class Labels {
  private readonly pages = new Memory<LabelPage>();
  private readonly ensured = new Memory<void>();
  private readonly written = new Map<string, LabelDefinition>();

  constructor(
    private readonly graph: Graph,
    private readonly log: Log,
  ) {}

  page(after: string | null): Promise<LabelPage> {
    const field = `labels(first: ${PAGE_SIZE}, after: ${literal(after)}) { ${PAGE_INFO} nodes { name color description } }`;
    return this.pages.get(after ?? '', () => this.graph.read({ field }, READ_ITEMS));
  }

  async all(): Promise<LabelDefinition[]> {
    const labels = new Map<string, LabelDefinition>();
    for await (const label of this.each()) labels.set(fold(label.name), label);
    for (const [key, { name, ...look }] of this.written)
      labels.set(key, { name, ...labels.get(key), ...look });
    return [...labels.values()];
  }

  /** Creates the label if the repository lacks it. */
  ensure(definition: LabelDefinition): Promise<void> {
    return this.ensured.get(fold(definition.name), async () => {
      for await (const { name } of this.each()) if (sameName(name, definition.name)) return;
      const { name, color, description } = definition;
      // Sending it twice is harmless: the second is told that the label exists.
      const reply = await this.graph.transport.send({
        method: 'POST',
        path: `${this.graph.restPath}/labels`,
        body: { name, color, description },
        needs: NEEDS,
        creates: true,
      });
      if (reply.status === 201 || /already_exists/.test(saying(reply))) this.remember(definition);
      else this.log.warning(`The label ${name} could not be created as defined: ${saying(reply)}`);
    });
  }

  async update(definition: LabelDefinition): Promise<void> {
    const { name, color, description } = definition;
    if (color === undefined && description === undefined) return;
    const reply = await this.graph.transport.send({
      method: 'PATCH',
      path: `${this.graph.restPath}/labels/${labelSegment(name)}`,
      body: { color, description },
      needs: NEEDS,
    });
    if (reply.status === 200) this.remember(definition);
    else this.log.warning(`The label ${name} could not be updated: ${saying(reply)}`);
  }

  private remember({ name, color, description }: LabelDefinition): void {
    this.written.set(fold(name), {
      ...this.written.get(fold(name)),
      name,
      ...(color !== undefined && { color }),
      ...(description !== undefined && { description }),
    });
  }

  private async *each(): AsyncGenerator<LabelDefinition> {
    let after: string | null = null;
    do {
      const page: LabelPage = await this.page(after);
      for (const { name, color, description } of nodesOf(page))
        yield { name, color, ...(description && { description }) };
      after = cursorAfter(page);
    } while (after !== null);
  }
}
