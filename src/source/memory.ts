/** Loads each key once. A failure is forgotten, so that a later caller tries again. */
export class Memory<Value> {
  private readonly loads = new Map<string, Promise<Value>>();

  peek(key: string): Promise<Value> | undefined {
    return this.loads.get(key);
  }

  get(key: string, load: () => Promise<Value>): Promise<Value> {
    const known = this.loads.get(key);
    if (known) return known;
    const loading = load();
    this.loads.set(key, loading);
    loading.catch(() => this.loads.delete(key));
    return loading;
  }
}
