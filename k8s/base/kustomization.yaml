# One site. It expects the ConfigMaps `genesis` and `ROLE-config`, and the Secrets `ROLE-secrets`,
# which `quorate testnet` and `quorate site` generate.
#
# Kustomize adds a site's label to every `matchLabels`. A selector that must reach beyond the site
# uses `matchExpressions`. Headless Services publish pods that are not ready, because a pod becomes
# ready only once it has reached the others.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
labels:
  - pairs: { app.kubernetes.io/name: quorate }
    includeSelectors: true
resources:
  - validator.yaml
  - sentry.yaml
  - mempool.yaml
  - evidence.yaml
  - rpc-gateway.yaml
  - nats.yaml
  - site-egress.yaml
components:
  - ../components/pods
configMapGenerator:
  - name: nats-config
    files: [nats.conf]
