import type { VNode } from "preact";
import { marksOf } from "../chain/commits.ts";
import { useChain } from "../chain/follow.ts";
import { Card, Facts, Page } from "../parts/layout.tsx";
import { Awaited, Notice } from "../parts/states.tsx";
import { Hash } from "../parts/values.tsx";
import { Votes } from "../parts/votes.tsx";
import type { Fork } from "../rpc/answers.ts";
import { call } from "../rpc/call.ts";
import { useLoad } from "../use-load.ts";

function Commits({ validators, commits }: Fork): VNode {
  return (
    <>
      <div class="pair">
        {commits.map((commit, index) => {
          const marks = marksOf(commit, validators);
          return (
            <Card key={index} title={index === 0 ? "First commit" : "Second commit"}>
              <Facts of={{ Block: <Hash of={commit.block_id.hash} />, Round: commit.round }} />
              <Votes
                label="Precommits"
                validators={validators}
                markOf={(address) => marks.get(address) ?? "absent"}
              />
            </Card>
          );
        })}
      </div>
      <Card title="What happens next">
        <p>
          Two commits at one height mean that over a third of the power is faulty. Signing both is
          not by itself proof of guilt when the rounds differ. The operators name the guilty with{" "}
          <code>quorate audit</code>, and restart the chain from the last common block with{" "}
          <code>quorate recover</code>.
        </p>
      </Card>
    </>
  );
}

export function ForkPage(): VNode {
  const height = useChain().status?.sync_info.fork_height ?? "";
  const loaded = useLoad(height, (signal) => call("fork", {}, { signal }));
  return (
    <Page title="Fork">
      <Awaited what="the fork" loaded={loaded}>
        {({ fork }) =>
          fork ? <Commits {...fork} /> : <Notice title="This site knows of no fork" />
        }
      </Awaited>
    </Page>
  );
}
