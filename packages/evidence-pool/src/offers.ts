import type { OffersRequest } from "@quorate/proto/evidence";
import type { EvidenceList } from "@quorate/proto/types";
import type { Stream, StreamHandlers } from "@quorate/transport";

interface Listener {
  readonly stream: Stream<EvidenceList>;
  sent: EvidenceList | undefined;
  congested: boolean;
}

/** Keeps replicas told of the pending evidence. A slow one skips to the latest list. */
export class Offers {
  private list: EvidenceList = { evidence: [] };
  private readonly listeners = new Set<Listener>();

  accept(stream: Stream<EvidenceList>): StreamHandlers<OffersRequest> {
    const listener: Listener = { stream, sent: undefined, congested: false };
    this.listeners.add(listener);
    this.tell(listener);
    return {
      message: () => {},
      drained: () => {
        listener.congested = false;
        this.tell(listener);
      },
      closed: () => void this.listeners.delete(listener),
    };
  }

  update(list: EvidenceList): void {
    this.list = list;
    for (const listener of this.listeners) this.tell(listener);
  }

  private tell(listener: Listener): void {
    if (listener.congested || listener.sent === this.list) return;
    listener.sent = this.list;
    listener.congested = !listener.stream.send(this.list);
  }
}
