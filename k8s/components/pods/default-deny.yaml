# Nothing comes in, and only DNS goes out, unless another policy allows it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: default-deny
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: quorate } }
  policyTypes: [Ingress, Egress]
  egress:
    - to:
        - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: kube-system } }
          podSelector:
            matchExpressions:
              - { key: k8s-app, operator: In, values: [kube-dns] }
      ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
