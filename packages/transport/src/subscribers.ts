import type { Cancel } from "@quorate/runtime";

type Handler = (message: unknown) => void;

/** The handlers of one topic. One that throws harms neither the others nor the bus. */
export class Subscribers {
  private readonly entries = new Set<{ readonly handler: Handler }>();

  constructor(private readonly onError: (error: unknown) => void) {}

  get size(): number {
    return this.entries.size;
  }

  add<Message>(handler: (message: Message) => void): Cancel {
    const entry = { handler: handler as Handler };
    this.entries.add(entry);
    return () => void this.entries.delete(entry);
  }

  deliver(message: unknown): void {
    for (const { handler } of this.entries) {
      try {
        const result: unknown = handler(message);
        if (result instanceof Promise) result.catch(this.onError);
      } catch (error) {
        this.onError(error);
      }
    }
  }
}
