import type { VNode } from "preact";
import { type Attendance, COMMITS, readAttendance } from "../chain/attendance.ts";
import type { Signers } from "../chain/commits.ts";
import { powerOf } from "../chain/validator-sets.ts";
import { Card, Facts, Page } from "../parts/layout.tsx";
import { Paged } from "../parts/pager.tsx";
import { Awaited } from "../parts/states.tsx";
import { type Column, Table } from "../parts/table.tsx";
import { ValidatorName } from "../parts/values.tsx";
import type { Validator } from "../rpc/answers.ts";
import { count, integer, percentOf } from "../text/format.ts";
import { useLoad } from "../use-load.ts";

const REFRESH_MS = 2000;

function Strip({ address, commits }: { address: string; commits: readonly Signers[] }): VNode {
  return (
    <svg class="strip" viewBox={`0 0 ${COMMITS} 2`} preserveAspectRatio="none" aria-hidden="true">
      {commits.map(({ height, marks }, at) => {
        const mark = marks.get(address);
        const y = mark === "block" ? 1 : 0;
        const box = { x: COMMITS - commits.length + at, y, width: 0.7, height: 2 - y };
        return mark && <rect key={height} class={mark} {...box} />;
      })}
    </svg>
  );
}

function columnsFor({ validators, commits }: Attendance): Column<Validator>[] {
  const total = powerOf(validators);
  function missed({ address }: Validator): VNode {
    const marks = commits.flatMap(({ marks }) => marks.get(address) ?? []);
    const misses = marks.filter((mark) => mark !== "block").length;
    return <span class={misses > 0 ? "missed" : ""}>{`${misses} of ${marks.length}`}</span>;
  }
  const proposed = ({ address }: Validator): number =>
    commits.filter(({ proposer }) => proposer === address).length;
  const named = ({ address }: Validator): VNode => (
    <>
      <ValidatorName address={address} />
      <code class="address wide">{address}</code>
    </>
  );
  return [
    { name: "Validator", cell: named },
    { name: "Power", look: "number", cell: ({ voting_power }) => integer(voting_power) },
    { name: "Share", look: "number wide", cell: (one) => `${percentOf(powerOf([one]), total)}%` },
    { name: "Proposed", look: "number wide", cell: proposed },
    { name: "Missed", look: "number", cell: missed },
    {
      name: "Votes",
      look: "fill",
      cell: (one) => <Strip address={one.address} commits={commits} />,
    },
  ];
}

function Roll(attendance: Attendance): VNode {
  const { validators, commits } = attendance;
  const marks = commits.flatMap((commit) => [...commit.marks.values()]);
  const signed = BigInt(marks.filter((mark) => mark === "block").length);
  const stats = {
    Validators: integer(validators.length),
    "Total power": integer(powerOf(validators)),
    "Power to commit": integer((powerOf(validators) * 2n) / 3n + 1n),
    "Votes present": marks.length > 0 ? `${percentOf(signed, BigInt(marks.length))}%` : "–",
  };
  const columns = columnsFor(attendance);
  return (
    <>
      <Facts look="stats" of={stats} />
      <Card title={`The last ${count(commits.length, "commit")}`}>
        <Paged total={validators.length} perPage={50}>
          {(start, end) => (
            <Table
              columns={columns}
              rows={validators.slice(start, end)}
              keyOf={(one) => one.address}
            />
          )}
        </Paged>
        <p class="muted">
          A tall bar is a missed vote: red if it was absent or too late for the commit, amber if it
          was for nil.
        </p>
      </Card>
    </>
  );
}

export function ValidatorsPage(): VNode {
  const loaded = useLoad("", readAttendance, () => REFRESH_MS);
  return (
    <Page title="Validators">
      <Awaited what="the validators" loaded={loaded}>
        {(attendance) => <Roll {...attendance} />}
      </Awaited>
    </Page>
  );
}
