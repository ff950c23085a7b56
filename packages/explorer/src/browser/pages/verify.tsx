import { toHex } from "@quorate/crypto";
import type { Prover } from "@quorate/light";
import { formatTime } from "@quorate/types";
import type { VNode } from "preact";
import { Badge, Card, Facts, Page } from "../parts/layout.tsx";
import { Loading, Notice } from "../parts/states.tsx";
import { BlockLink, Hash, Text } from "../parts/values.tsx";
import { count, fullTime } from "../text/format.ts";
import { pin, type Root, useTrust } from "../trust/pin.ts";
import { RootForm } from "../trust/root-form.tsx";
import { ValueForm } from "../trust/value-form.tsx";
import { Unproved } from "../trust/verdict.tsx";
import { useLoad } from "../use-load.ts";

const REFRESH_MS = 3000;

function PinnedRoot({ height, hash, trustingHours }: Root): VNode {
  const unpin = (
    <button type="button" onClick={() => pin()}>
      Unpin
    </button>
  );
  const facts = {
    "Trusted height": <BlockLink height={height} />,
    "Trusted hash": <Hash of={hash} />,
    "Trusted for": `${count(trustingHours, "hour")} from that block's time`,
  };
  return (
    <Card title="Trust root" aside={unpin}>
      <Facts of={facts} />
    </Card>
  );
}

function LatestHeader({ prover }: { prover: Prover }): VNode {
  const { value, error, retry } = useLoad(
    "",
    () => prover.block(),
    () => REFRESH_MS,
  );
  if (error) return <Unproved error={error} retry={retry} />;
  if (!value) return <Loading what="the latest header" />;
  const { header, commit } = value;
  const facts = {
    Chain: <Text of={header.chainId} />,
    Height: <BlockLink height={header.height} />,
    Hash: <Hash of={toHex(commit.blockId.hash)} />,
    Time: fullTime(formatTime(header.time)),
  };
  return (
    <Card title="Latest header" aside={<Badge tone="good">Verified</Badge>}>
      <Facts of={facts} />
    </Card>
  );
}

export function VerifyPage(): VNode {
  const { root, client, problem } = useTrust();
  return (
    <Page title="Verify">
      {problem && <Notice title={problem} tone="warn" />}
      {root && client ? (
        <>
          <PinnedRoot {...root} />
          <LatestHeader prover={client} />
          <ValueForm prover={client} />
        </>
      ) : (
        <RootForm />
      )}
      <p class="muted">
        With a root pinned, the pages of a block and of a transaction are verified too. The others
        are not. This page asks no witness, so it sees no fork. Its code comes from the gateway: it
        catches false data, but not an operator who also alters the page.
      </p>
    </Page>
  );
}
