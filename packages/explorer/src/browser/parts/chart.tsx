import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { RECENT_BLOCKS } from "../chain/recent-blocks.ts";
import { integer } from "../text/format.ts";
import { Card } from "./layout.tsx";

export interface Bar {
  readonly height: number;
  readonly value: number;
}

interface ChartProps {
  readonly title: string;
  readonly bars: readonly Bar[];
  /** Stands in for a chart with no bar above zero. */
  readonly empty: string;
  format(value: number): string;
}

/** The next round number, for the top of an axis. */
function roundUp(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(value));
  return unit * ([1, 1.5, 2, 3, 4, 6, 8].find((step) => step * unit >= value) ?? 10);
}

export function Chart({ title, bars, empty, format }: ChartProps): VNode {
  const [pointed, point] = useState<number | undefined>(undefined);
  const peak = Math.max(0, ...bars.map(({ value }) => value));
  if (peak === 0) {
    return (
      <Card title={title}>
        <p class="chart empty">{empty}</p>
      </Card>
    );
  }
  const top = roundUp(peak);
  const offset = RECENT_BLOCKS - bars.length;
  const chosen = pointed === undefined ? undefined : bars[pointed - offset];
  const caption = chosen
    ? `block ${integer(chosen.height)}: ${format(chosen.value)}`
    : `peak ${format(peak)}`;

  function follow({ clientX, currentTarget }: PointerEvent): void {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    point(Math.floor(((clientX - left) / width) * RECENT_BLOCKS));
  }

  return (
    <Card title={title} aside={<span class="muted">{caption}</span>}>
      <div class="chart">
        <div class="scale">
          <span>{format(top)}</span>
          <span>{format(top / 2)}</span>
          <span>0</span>
        </div>
        <svg
          viewBox={`0 0 ${RECENT_BLOCKS} 100`}
          preserveAspectRatio="none"
          role="img"
          aria-label={`${title} of the last ${bars.length} blocks, peak ${format(peak)}`}
          onPointerMove={follow}
          onPointerLeave={() => point(undefined)}
        >
          <path d={[0, 50, 100].map((y) => `M0 ${y}H${RECENT_BLOCKS}`).join("")} />
          {bars.map((bar, at) => {
            const tall = (bar.value / top) * 100;
            const box = { x: offset + at + 0.15, y: 100 - tall, width: 0.7, height: tall };
            return <rect key={bar.height} class={bar === chosen ? "chosen" : ""} {...box} />;
          })}
        </svg>
      </div>
    </Card>
  );
}
