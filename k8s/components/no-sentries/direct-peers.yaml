apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: direct-peers
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: validator
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchExpressions:
              - { key: app.kubernetes.io/component, operator: In, values: [validator] }
      ports: [{ port: 26656 }]
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/component: evidence } }
        - podSelector: { matchLabels: { app.kubernetes.io/component: rpc-gateway } }
      ports: [{ port: 26670 }]
  egress:
    - to:
        - podSelector:
            matchExpressions:
              - { key: app.kubernetes.io/component, operator: In, values: [validator] }
      ports: [{ port: 26656 }]
