# For the Prometheus Operator, running in the namespace `monitoring`. One serves all sites.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - monitoring.yaml
