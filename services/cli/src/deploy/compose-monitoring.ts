import { LOOPBACK } from "../devnet/plan.ts";
import { readAsset, toYaml } from "./assets.ts";
import { hardened } from "./compose-service.ts";
import type { Deployment, Files } from "./deployment.ts";
import { PORTS } from "./members.ts";

/** Prometheus with the alerts, and Grafana with the dashboard, each on its usual port of loopback. */
export function composeMonitoring({ members }: Deployment): { services: object; files: Files } {
  const scraped = members.filter(({ listens }) => listens.metrics);
  const sites = new Set(members.filter(({ site }) => site !== null).map(({ group }) => group));
  const prometheus = {
    global: { scrape_interval: "15s", evaluation_interval: "15s" },
    rule_files: ["alerts.yaml"],
    scrape_configs: [
      {
        job_name: "quorate",
        static_configs: [{ targets: scraped.map(({ host }) => `${host}:${PORTS.metrics}`) }],
      },
    ],
  };
  const datasources = [{ name: "Prometheus", type: "prometheus", url: "http://prometheus:9090" }];
  const providers = [
    { name: "quorate", options: { path: "/etc/grafana/provisioning/dashboards" } },
  ];
  const files: Files = new Map([
    ["prometheus/config/prometheus.yml", toYaml(prometheus)],
    ["prometheus/config/alerts.yaml", readAsset("deploy/monitoring/alerts.yaml")],
    ["prometheus/data/.keep", ""],
    ["grafana/config/datasources/prometheus.yaml", toYaml({ apiVersion: 1, datasources })],
    ["grafana/config/dashboards/quorate.yaml", toYaml({ apiVersion: 1, providers })],
    ["grafana/config/dashboards/quorate.json", readAsset("deploy/monitoring/dashboard.json")],
    ["grafana/data/.keep", ""],
  ]);
  const services = {
    prometheus: {
      image: "prom/prometheus:v3.5.0",
      volumes: ["./prometheus/config:/etc/prometheus:ro", "./prometheus/data:/prometheus"],
      ports: [`${LOOPBACK}:9090:9090`],
      networks: [...sites, "clients"],
      ...hardened(),
    },
    grafana: {
      image: "grafana/grafana:12.1.0",
      // Viewers only: there is no account, and so no default password.
      environment: {
        GF_AUTH_ANONYMOUS_ENABLED: "true",
        GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true",
      },
      volumes: ["./grafana/config:/etc/grafana/provisioning:ro", "./grafana/data:/var/lib/grafana"],
      tmpfs: ["/tmp"],
      ports: [`${LOOPBACK}:3000:3000`],
      networks: ["clients"],
      ...hardened(),
    },
  };
  return { services, files };
}
