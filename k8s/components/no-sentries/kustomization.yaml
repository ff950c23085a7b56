# The validator peers with those of the namespace's other sites, and serves its own site's reads.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - direct-peers.yaml
patches:
  - target: { name: sentry }
    patch: |
      $patch: delete
      apiVersion: v1
      kind: Any
      metadata:
        name: sentry
