import type { Packet } from "@quorate/proto/link";
import { Channel } from "../peers.ts";
import { EXCHANGE_CHANNEL, FULL_FRAME_BYTES, MAX_FRAME_PACKETS, PIECE_BYTES } from "./limits.ts";

/** A channel with this much waiting is congested, until half of it has left. */
const CONGESTED_BYTES = 2 * 1024 * 1024;
/** Beyond this, over all channels, the peer cannot keep up and the link is closed. */
const MAX_QUEUED_BYTES = 64 * 1024 * 1024;
/** Roughly what a queued packet costs besides its payload, so that tiny ones are bounded too. */
const PACKET_OVERHEAD_BYTES = 128;
/** A channel left out of this many frames in a row gets a packet into the next. */
const MAX_FRAMES_SKIPPED = 8;

class Lane {
  bytes = 0;
  congested = false;
  framesSkipped = 0;
  private arriving: Packet[] = [];
  /** Oldest last, since `shift` is slow on a long array. */
  private leaving: Packet[] = [];

  push(packet: Packet): void {
    this.arriving.push(packet);
    this.bytes += packet.payload.length + PACKET_OVERHEAD_BYTES;
    this.congested ||= this.bytes >= CONGESTED_BYTES;
  }

  /** Only while `bytes` is above zero. */
  take(): Packet {
    if (this.leaving.length === 0) {
      this.leaving = this.arriving.reverse();
      this.arriving = [];
    }
    const packet = this.leaving.pop() as Packet;
    this.bytes -= packet.payload.length + PACKET_OVERHEAD_BYTES;
    this.framesSkipped = 0;
    return packet;
  }
}

/** What waits to be sent on one link: a queue for each channel, emptied in order of priority. */
export class Outbox {
  private readonly byChannel = new Map<number, Lane>(
    [...Object.values(Channel), EXCHANGE_CHANNEL].map((id) => [id, new Lane()]),
  );
  private readonly lanes = [...this.byChannel.values()];

  get bytes(): number {
    return this.lanes.reduce((sum, lane) => sum + lane.bytes, 0);
  }

  get hasConsensus(): boolean {
    return (this.byChannel.get(Channel.consensus) as Lane).bytes > 0;
  }

  /** False, with nothing queued, when the outbox is full. */
  push(channel: number, payload: Uint8Array): boolean {
    if (this.bytes + payload.length > MAX_QUEUED_BYTES) return false;
    const lane = this.byChannel.get(channel) as Lane;
    let rest = payload;
    for (; rest.length > PIECE_BYTES; rest = rest.subarray(PIECE_BYTES)) {
      lane.push({ channel, payload: rest.subarray(0, PIECE_BYTES), more: true });
    }
    lane.push({ channel, payload: rest, more: false });
    return true;
  }

  congested(channel: Channel): boolean {
    return (this.byChannel.get(channel) as Lane).congested;
  }

  /** Ends the congestion of the channels that have room again. True if there was one. */
  relieve(): boolean {
    const relieved = this.lanes.filter(
      (lane) => lane.congested && lane.bytes <= CONGESTED_BYTES / 2,
    );
    for (const lane of relieved) lane.congested = false;
    return relieved.length > 0;
  }

  takeFrame(onlyConsensus = false): Packet[] {
    const lanes = onlyConsensus ? [this.byChannel.get(Channel.consensus) as Lane] : this.lanes;
    const packets: Packet[] = [];
    let bytes = 0;
    const fill = (lane: Lane, maxPackets: number): void => {
      while (lane.bytes > 0 && bytes < FULL_FRAME_BYTES && packets.length < maxPackets) {
        const packet = lane.take();
        packets.push(packet);
        bytes += packet.payload.length;
      }
    };
    for (const lane of lanes) {
      if (lane.bytes > 0 && lane.framesSkipped++ >= MAX_FRAMES_SKIPPED) {
        fill(lane, packets.length + 1);
      }
    }
    for (const lane of lanes) fill(lane, MAX_FRAME_PACKETS);
    return packets;
  }
}
