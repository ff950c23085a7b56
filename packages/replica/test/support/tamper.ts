import { ConsensusMessage } from "@quorate/proto/gossip";
import { SyncMessage } from "@quorate/proto/sync";
import { Channel } from "@quorate/transport";

/**
 * Makes a node, from its next start, change what it sends. `answer(question, bytes)` gives the bytes
 * of a one-piece sync answer, or undefined for silence. `gossip(sum)` does so for a consensus message.
 */
export function tamper(node, { answer = (_, bytes) => bytes, gossip = (sum) => sum }) {
  const record = { questions: [], drops: 0 };
  const wrapped = new WeakMap();
  const wrap = (link) => {
    const questions = new Map();
    const send = (channel, payload) => {
      if (channel === Channel.consensus) {
        const sum = gossip(ConsensusMessage.decode(payload).sum);
        if (sum) link.send(channel, ConsensusMessage.encode({ sum }).finish());
        return;
      }
      const { id, sum } = channel === Channel.sync ? SyncMessage.decode(payload) : {};
      if (sum?.$case !== "piece") return link.send(channel, payload);
      const bytes = answer(questions.get(id), sum.value.bytes);
      const piece = { $case: "piece", value: { ...sum.value, bytes } };
      if (bytes) link.send(channel, SyncMessage.encode({ id, sum: piece }).finish());
    };
    const [congested, ban] = [link.congested.bind(link), link.ban.bind(link)];
    wrapped.set(link, { node: link.node, private: false, questions, send, congested, ban });
    return wrapped.get(link);
  };
  node.wrapNetwork = (network) => ({
    ...network,
    start: (handlers) =>
      network.start({
        connected: (link) => handlers.connected(wrap(link)),
        drained: (link) => handlers.drained(wrapped.get(link)),
        disconnected(link) {
          record.drops++;
          handlers.disconnected(wrapped.get(link));
        },
        received(link, channel, payload) {
          const { id, sum } = channel === Channel.sync ? SyncMessage.decode(payload) : {};
          if (sum?.$case === "question") {
            wrapped.get(link).questions.set(id, sum.value.sum);
            record.questions.push(sum.value.sum);
          }
          handlers.received(wrapped.get(link), channel, payload);
        },
      }),
  });
  return record;
}

/** A sentry that has caught up with `source` and from then on tampers, linked to nobody. */
export async function tamperingCopyOf(cluster, source, how, options = {}) {
  const node = await cluster.add({ sentry: true, key: cluster.nextSpareKey(), ...options });
  cluster.hub.connect(node.id, source.id);
  await cluster.reach(await source.height(), [node]);
  cluster.hub.disconnect(node.id, source.id);
  await node.stop();
  const record = tamper(node, how);
  await node.start();
  return { node, record };
}
