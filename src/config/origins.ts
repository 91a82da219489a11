export interface Origin {
  file: string;
  line?: number;
}

/** Where each value of a config was written. It follows the values through `extends`. */
export class Origins {
  private readonly known = new WeakMap<object, Map<string, Origin>>();

  constructor(private readonly fallback: Origin) {}

  set(container: object, key: string | number, origin: Origin): void {
    const keys = this.known.get(container) ?? new Map<string, Origin>();
    this.known.set(container, keys.set(String(key), origin));
  }

  /** For a key that is missing, where its container starts. */
  of(container: object, key: string | number): Origin {
    const keys = this.known.get(container);
    return keys?.get(String(key)) ?? keys?.values().next().value ?? this.fallback;
  }
}
