// A way to script attacks: node 0 is faulty, and passes on what the others cannot tell each other.
import type { ChainedBlock, Message, PoLC } from "@quorate/protocols/chained";
import { type Effect, send } from "@quorate/protocols/kit";
import { CALM } from "../../conditions.ts";
import type { Lie, Staging } from "../../entrant.ts";
import { Insider } from "./insider.ts";

export const [Z, A, B, C] = [0, 1, 2, 3];
export const LINK_MS = 10;
const STABLE_AT_MS = 20_000;

/** A block of the plot by its name, or a correct node's by its height. Genesis is 0. */
type Name = string | number;
interface Props {
  readonly insider: Insider;
  readonly named: Map<Name, ChainedBlock>;
}
/** Undefined until it can be taken. A step that the protocol prevents ends the plot. */
type Step = (props: Props) => Effect<Message>[] | undefined;

function blockOf({ insider, named }: Props, name: Name): ChainedBlock | undefined {
  return named.get(name) ?? insider.blocks.find(({ slot }) => slot === name);
}

function polcOf(props: Props, name: Name): PoLC | undefined {
  return props.insider.polcs.get(blockOf(props, name)?.id ?? "");
}

export function propose(
  name: string,
  { height, on, lockQC = 0, to }: { height: number; on: Name; lockQC?: Name; to: number[] },
): Step {
  return (props) => {
    const [parent, polc] = [blockOf(props, on), polcOf(props, lockQC)];
    if (!parent || !polc || props.insider.height < height) return undefined;
    const block = props.insider.make(parent.id, height, polc);
    props.named.set(name, block);
    return to.map((node) => send(node, { kind: "proposal", block }));
  };
}

export function pass(name: Name, to: number): Step {
  return (props) => {
    const block = blockOf(props, name);
    return block && [send(to, { kind: "proposal", block })];
  };
}

export function voteFor(name: Name): Step {
  return (props) => {
    const block = blockOf(props, name);
    return block && [props.insider.vote(block)];
  };
}

/** Shows a block's PoLC, changed by `forge`. */
export function show(name: Name, to: number, forge = (polc: PoLC): PoLC => polc): Step {
  return (props) => {
    const polc = polcOf(props, name);
    return polc && [send(to, { kind: "polc", polc: forge(polc) })];
  };
}

/** Until stability, correct nodes' blocks and PoLCs reach only Z. After it, Z is silent. */
export function plot(steps: readonly Step[]): Staging<Message> {
  const script: Lie<Message> = ({ seat }) => {
    const props: Props = { insider: new Insider(seat), named: new Map() };
    const left = [...steps];
    return {
      buffered: 0,
      handle(input, nowMs) {
        if (input.kind !== "message" || nowMs >= STABLE_AT_MS) return [];
        const effects = props.insider.hear(input.from, input.message);
        for (let taken = left[0]?.(props); taken; taken = left[0]?.(props)) {
          effects.push(...taken);
          left.shift();
        }
        return effects;
      },
    };
  };
  return {
    conditions: { ...CALM, stableAtMs: STABLE_AT_MS, faulty: { [Z]: "equivocation" } },
    scripts: { [Z]: script },
    route({ from, to, message, sentAtMs }) {
      const isHeld = from !== Z && to !== Z && ["proposal", "polc"].includes(message.kind);
      return LINK_MS + (isHeld ? Math.max(STABLE_AT_MS - sentAtMs, 0) : 0);
    },
  };
}
