apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: quorate
spec:
  selector: { matchLabels: { app.kubernetes.io/name: quorate } }
  endpoints:
    - port: metrics
      interval: 15s
      relabelings:
        # A pod keeps its name when its address changes, and the alerts rely on that.
        - { action: replace, sourceLabels: [__meta_kubernetes_pod_name], targetLabel: instance }
        - { action: replace, replacement: quorate, targetLabel: job }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: metrics
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: quorate } }
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } }
      ports: [{ port: 26660 }]
