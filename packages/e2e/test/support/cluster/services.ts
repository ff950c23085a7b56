// What cluster DNS and kube-proxy make of Services, given the hosts that are up.
import { ofKind, selects } from "./manifests.ts";

const isHeadless = (service) => service.spec.clusterIP === "None";
const addressOf = (index) => `10.96.1.${index + 1}`;

export function endpointsOf({ metadata, spec }, hosts) {
  return hosts.filter(
    ({ pod, isReady }) =>
      pod.namespace === metadata.namespace &&
      selects({ matchLabels: spec.selector }, pod.labels) &&
      (isReady || spec.publishNotReadyAddresses),
  );
}

export function targetPortOf({ port, targetPort = port }, pod) {
  return pod.ports[targetPort] ?? targetPort;
}

/** In the form of `/etc/hosts`. */
export function dnsRecords(objects, hosts) {
  const lines = ofKind(objects, "Service").flatMap((service, index) => {
    const { name, namespace } = service.metadata;
    const domain = `${name}.${namespace}.svc.cluster.local`;
    if (!isHeadless(service)) return `${addressOf(index)} ${domain}`;
    return endpointsOf(service, hosts).flatMap(({ address, pod }) => [
      `${address} ${domain}`,
      ...(pod.subdomain === name ? [`${address} ${pod.name}.${domain}`] : []),
    ]);
  });
  return `${lines.join("\n")}\n`;
}

/** nftables rules that send each Service's port to its first endpoint. */
export function translationRules(objects, hosts) {
  return ofKind(objects, "Service").flatMap((service, index) => {
    if (isHeadless(service)) return [];
    const [first] = endpointsOf(service, hosts);
    return service.spec.ports.map((port) => {
      const action = first ? `dnat to ${first.address}:${targetPortOf(port, first.pod)}` : "accept";
      return `ip daddr ${addressOf(index)} tcp dport ${port.port} ${action}`;
    });
  });
}
