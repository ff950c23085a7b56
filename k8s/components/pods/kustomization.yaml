# What all of Quorate's pods have in common.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - default-deny.yaml
patches:
  - path: pod.yaml
    target: { kind: StatefulSet }
