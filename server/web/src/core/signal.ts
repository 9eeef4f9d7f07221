export class Signal<T = void> {
    private readonly listeners = new Set<(value: T) => void>();

    /** Returns what stops the listening, as an effect's clean-up. */
    listen(listener: (value: T) => void): () => void {
        this.listeners.add(listener);
        return () => this.listeners.delete(listener);
    }

    raise(value: T): void {
        for (const listener of [...this.listeners]) listener(value);
    }
}
