# The verifying proxy, which belongs to no site. It expects the ConfigMap `light-client-config`.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
labels:
  - pairs: { app.kubernetes.io/name: quorate, app.kubernetes.io/instance: light-client }
    includeSelectors: true
resources:
  - light-client.yaml
components:
  - ../components/pods
