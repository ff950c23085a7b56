import { type Prover, VerificationError } from "@quorate/light";
import type { VNode } from "preact";
import { Notice, Reason } from "../parts/states.tsx";
import { useLoad } from "../use-load.ts";
import { useTrust } from "./pin.ts";

export function Unproved({ error, retry }: { error: Error; retry(): void }): VNode {
  const isFalse = error instanceof VerificationError;
  return (
    <Notice
      title={
        isFalse
          ? "Do not trust this gateway: its answer contradicts your trust root"
          : "Not verified"
      }
      tone={isFalse ? "bad" : "warn"}
    >
      <Reason text={error.message} />
      <button type="button" onClick={retry}>
        Try again
      </button>
    </Notice>
  );
}

interface VerdictProps {
  /** Says what a success covers. */
  readonly proves: string;
  check(prover: Prover): Promise<void>;
}

/** Whether this browser has verified what the page shows. */
export function Verdict({ proves, check }: VerdictProps): VNode {
  const { root, client } = useTrust();
  const { value, error, retry } = useLoad(
    root?.hash ?? "",
    async () => client && check(client).then(() => true),
  );
  if (error) return <Unproved error={error} retry={retry} />;
  if (value) {
    return (
      <Notice title="Verified in this browser" tone="good">
        {proves}
      </Notice>
    );
  }
  return (
    <p class="muted" role="status">
      {client ? (
        "Verifying…"
      ) : (
        <>
          This is the gateway's word. <a href="#/verify">Pin a trust root</a> to verify it.
        </>
      )}
    </p>
  );
}
