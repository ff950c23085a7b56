# Keeps the validator's pod and volume, without a validator in it, for `kubectl exec`.
# The pod stays unready, so that the disruption budget counts it as away.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: { kind: StatefulSet, name: validator }
    patch: |
      - { op: replace, path: /spec/template/spec/containers/0/command, value: [node] }
      - op: replace
        path: /spec/template/spec/containers/0/args
        value: [-e, "process.on('SIGTERM', () => process.exit()); setInterval(() => {}, 1e9)"]
      - { op: remove, path: /spec/template/spec/containers/0/livenessProbe }
