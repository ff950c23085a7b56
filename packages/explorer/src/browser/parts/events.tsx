import type { VNode } from "preact";
import { links, type SearchKind } from "../links.ts";
import type { AppEvent } from "../rpc/answers.ts";
import { clip } from "../text/format.ts";
import { Card } from "./layout.tsx";
import { Paged } from "./pager.tsx";
import { Text } from "./values.tsx";

/** A query has no escapes, so some keys and values cannot be asked for. */
function queryFor(tag: string, value: string): string | undefined {
  const isPlain = /^\w[\w.-]{0,200}$/.test(tag) && /^[^'\p{Cc}]{0,200}$/u.test(value);
  return isPlain ? `${tag} = '${value}'` : undefined;
}

function EventView({ event, kind }: { event: AppEvent; kind: SearchKind }): VNode {
  const attributes = event.attributes ?? [];
  return (
    <div class="event">
      <h3 class="text">{clip(event.type ?? "", 200) || "(no type)"}</h3>
      <Paged total={attributes.length} perPage={20}>
        {(start, end) => (
          <dl class="facts">
            {attributes.slice(start, end).map(({ key = "", value = "", index }, at) => {
              const query = index && queryFor(`${event.type}.${key}`, value);
              return (
                <div key={start + at}>
                  <dt class="text">{clip(key, 200)}</dt>
                  <dd>
                    {query ? (
                      <a href={links.search(query, kind)} title="Search for this">
                        <Text of={value} />
                      </a>
                    ) : (
                      <Text of={value} perPage={500} />
                    )}
                  </dd>
                </div>
              );
            })}
          </dl>
        )}
      </Paged>
    </div>
  );
}

interface EventsProps {
  readonly events: readonly AppEvent[] | null;
  readonly kind: SearchKind;
}

export function EventsCard({ events, kind }: EventsProps): VNode | null {
  if (!events?.length) return null;
  return (
    <Card title="Events">
      <Paged total={events.length} perPage={10}>
        {(start, end) =>
          events
            .slice(start, end)
            .map((event, at) => <EventView key={start + at} event={event} kind={kind} />)
        }
      </Paged>
    </Card>
  );
}
