import "@quorate/light/no-eval";
import { render, type VNode } from "preact";
import { useEffect, useErrorBoundary, useMemo, useRef, useState } from "preact/hooks";
import { followChain, useChain } from "./chain/follow.ts";
import { Masthead } from "./masthead.tsx";
import { HaltBanner } from "./parts/halt.tsx";
import { Loading, Notice, Reason } from "./parts/states.tsx";
import { type Route, routeOf } from "./routes.tsx";
import { asError } from "./rpc/call.ts";

function Content({ view, needsBlocks }: Route): VNode | null {
  const { status, blocks, error } = useChain();
  const [fault] = useErrorBoundary();
  if (fault) {
    return (
      <Notice title="The explorer cannot show this page" tone="bad">
        <Reason text={asError(fault).message} />
      </Notice>
    );
  }
  if (!status) return error ? null : <Loading what="the chain" />;
  if (!needsBlocks || blocks.length > 0) return view;
  return (
    <Notice title="No blocks yet">
      The first needs validators with over two thirds of the power.{" "}
      <a href="#/consensus">See who has voted.</a>
    </Notice>
  );
}

function Explorer(): VNode {
  const { error, status } = useChain();
  const [fragment, setFragment] = useState(location.hash);
  const route = useMemo(() => routeOf(fragment), [fragment]);
  const forkHeight = status?.sync_info.fork_height;
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    // A new page starts at its top, for the eye and for the keyboard.
    function turn(): void {
      setFragment(location.hash);
      main.current?.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    addEventListener("hashchange", turn);
    setFragment(location.hash);
    return () => removeEventListener("hashchange", turn);
  }, []);
  return (
    <>
      <Masthead section={route.section} />
      <main ref={main} tabIndex={-1}>
        {forkHeight && <HaltBanner height={forkHeight} hasLink={route.section !== "#/fork"} />}
        {error && (
          <Notice title="Cannot read the chain. The page keeps trying." tone="bad">
            <Reason text={error.message} />
          </Notice>
        )}
        <Content key={`${status?.node_info.network} ${fragment}`} {...route} />
      </main>
    </>
  );
}

void followChain();
render(<Explorer />, document.body.appendChild(document.createElement("div")));
