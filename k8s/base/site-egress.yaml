# Each service's own policy says whom it admits.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: within-site
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: quorate } }
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector: { matchLabels: { app.kubernetes.io/name: quorate } }
