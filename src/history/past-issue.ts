import { readForm } from '../forms/read-form.ts';
import type { Template } from '../forms/template.ts';
import { eventsOf, type Item } from '../item/item.ts';
import type { SimilarityDocument } from './similarity/document.ts';

/** An issue of the history. Its timeline says who put on each label: read it with a `Ledger`. */
export interface PastIssue extends SimilarityDocument {
  /** People's comments may have lost their text. */
  item: Item;
  /** The template that the body came from. */
  template: Template | null;
  closedBy: string | null;
}

export function pastIssueOf(item: Item, templates: Template[]): PastIssue {
  const { number, title, createdAt, state } = item;
  const { ownWords, template } = readForm(item, templates);
  return {
    number,
    title,
    text: ownWords,
    createdAt,
    closedAt: state === 'closed' ? item.closedAt : null,
    item,
    template,
    closedBy: state === 'closed' ? (eventsOf(item, 'closed').at(-1)?.actor ?? item.closedBy ?? null) : null,
  };
}
