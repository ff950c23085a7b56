// What a running service offers: routes, pages and metrics.
import { factsOf } from "./record.mjs";

function kindOf({ schema = { type: "string" } }) {
  const { type, format, contentEncoding, items } = schema;
  return format ?? contentEncoding ?? (items ? `${type} of ${items.type}` : type);
}

function callFacts(subject, { params = {} }) {
  const entries = Object.entries(params);
  return factsOf(subject, {
    // Clients may give parameters by position.
    ...Object.fromEntries(
      entries.map(([name, kind], index) => [index + 1, `${name}, ${kindOf(kind)}`]),
    ),
    requires: entries.filter(([, { required }]) => required).map(([name]) => name),
  });
}

/** From the options of a JSON-RPC server. A page's own scripts, styles and images are private. */
export function routeFacts(server, { routes, socketRoutes = {}, pages = new Map() }) {
  const calls = (table, way) =>
    Object.entries(table).flatMap(([name, route]) => callFacts(`${server} ${way}${name}`, route));
  return [
    ...calls(routes, "/"),
    ...calls(socketRoutes, "/websocket "),
    ...[...pages]
      .map(([path, { type }]) => [path, type.split(";")[0]])
      .filter(([, type]) => /html|json/.test(type))
      .flatMap(([path, type]) => factsOf(`${server} ${path}`, { page: type })),
  ];
}

/** The server of probes and metrics names its paths when it is asked for another. */
export async function probeFacts(url) {
  const hint = await (await fetch(`${url}/`)).text();
  const facts = [];
  for (const path of hint.match(/\/\w+/g) ?? []) {
    if ((await fetch(url + path)).status !== 404) facts.push(...factsOf(`instrumentation ${path}`));
  }
  return facts;
}

/** Those that prom-client adds depend on the platform, and are not ours to keep. */
export function metricFacts(registry) {
  const shared = factsOf("(each metric of a service that knows its chain)", {
    label: Object.keys(registry._defaultLabels),
  });
  const own = registry
    .getMetricsAsArray()
    .filter(({ name }) => !/^(process|nodejs)_/.test(name))
    .flatMap(({ name, type, labelNames }) =>
      factsOf(name, { type, labels: labelNames.toSorted().join(" ") || "none" }),
    );
  return [...shared, ...own];
}
