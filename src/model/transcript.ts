import { parseReply } from './reply.ts';

export type WriteArtifact = (name: string, content: string) => void;

/** The artifacts of one request to one model. A retry writes over the attempt before it. */
export interface Transcript {
  input(system: string | null, user: string): void;
  output(reply: string): void;
  analysis(value: unknown): void;
}

const PLAIN_PURPOSES = ['questions', 'policy'];
const fileSafe = (name: string) => name.replace(/[^\w.-]+/g, '_').slice(0, 100);
const mapsAsObjects = (_: string, value: unknown) =>
  value instanceof Map ? Object.fromEntries(value) : value;
const toJson = (value: unknown) => `${JSON.stringify(value, mapsAsObjects, 2)}\n`;

/** Names the artifacts of a run's requests, so that none writes over another's. */
export class Transcripts {
  readonly #write: WriteArtifact;
  /** For each item, the purpose whose files do not name it. */
  readonly #plainPurposes = new Map<number, string>();
  readonly #uses = new Map<string, number>();

  constructor(write: WriteArtifact) {
    this.#write = write;
  }

  open(item: number, purpose: string, model: string): Transcript {
    if (PLAIN_PURPOSES.includes(purpose) && !this.#plainPurposes.has(item))
      this.#plainPurposes.set(item, purpose);
    const prefix = this.#plainPurposes.get(item) === purpose ? `${item}` : `${item}-${fileSafe(purpose)}`;
    const key = `${prefix} ${fileSafe(model)}`;
    const use = (this.#uses.get(key) ?? 0) + 1;
    this.#uses.set(key, use);
    const suffix = fileSafe(model) + (use > 1 ? `-${use}` : '');
    return {
      input: (system, user) => {
        if (system !== null) this.#write(`${prefix}-input-system.md`, system);
        this.#write(`${prefix}-input-user-${suffix}.md`, user);
      },
      output: (reply) => this.#write(`${prefix}-output-${suffix}.json`, toJson(parseReply(reply) ?? reply)),
      analysis: (value) => this.#write(`${prefix}-analysis-${suffix}.json`, toJson(value)),
    };
  }
}
