// What the Prometheus Operator makes of the rendered ServiceMonitor and rules: a running Prometheus.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { named, ofKind, selects } from "./manifests.ts";
import { emptyVolume } from "./pods.ts";
import { endpointsOf, targetPortOf } from "./services.ts";

const NOBODY = 65534;

function scrapeConfig({ objects, hosts }) {
  const { selector, endpoints } = named(objects, "ServiceMonitor", "quorate").spec;
  const [{ port: portName, relabelings }] = endpoints;
  const static_configs = ofKind(objects, "Service").flatMap((service) => {
    const port = service.spec.ports.find(({ name }) => name === portName);
    if (!port || !selects(selector, service.metadata.labels)) return [];
    return endpointsOf(service, hosts).map(({ address, pod }) => ({
      targets: [`${address}:${targetPortOf(port, pod)}`],
      labels: { namespace: pod.namespace, __meta_kubernetes_pod_name: pod.name },
    }));
  });
  const relabel_configs = relabelings.map(({ sourceLabels, targetLabel, ...rest }) => ({
    ...rest,
    source_labels: sourceLabels,
    target_label: targetLabel,
  }));
  return { job_name: "discovered", static_configs, relabel_configs };
}

export async function startPrometheus(cluster) {
  const source = emptyVolume(NOBODY);
  const config = {
    global: { scrape_interval: "5s", evaluation_interval: "5s" },
    rule_files: ["rules.yaml"],
    scrape_configs: [scrapeConfig(cluster)],
  };
  writeFileSync(join(source, "config.yaml"), stringify(config));
  const rules = named(cluster.objects, "PrometheusRule", "quorate").spec;
  writeFileSync(join(source, "rules.yaml"), stringify(rules));
  const [host] = await cluster.start({
    name: "prometheus",
    namespace: "monitoring",
    labels: {},
    command: ["prometheus", "--config.file=/data/config.yaml", "--storage.tsdb.path=/data/db"],
    mounts: [{ source, target: "/data", isWritable: true }],
  });
  async function api(path) {
    const answer = await cluster.kubelet.get(`http://${host.address}:9090/api/v1/${path}`);
    if (answer.status !== 200) throw new Error(`${path}: ${answer.text ?? answer.error}`);
    return JSON.parse(answer.text).data;
  }
  const query = async (text) => (await api(`query?query=${encodeURIComponent(text)}`)).result;
  return { host, api, query };
}
