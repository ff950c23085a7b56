# A site of a small network whose pods all share one machine.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
patches:
  - target: { kind: StatefulSet }
    patch: |
      - op: replace
        path: /spec/template/spec/containers/0/resources/requests
        value: { cpu: 20m, memory: 128Mi }
      - op: replace
        path: /spec/volumeClaimTemplates/0/spec/resources/requests/storage
        value: 2Gi
      # Local provisioners may lack ReadWriteOncePod. On one node, the home's lock does its job.
      - op: replace
        path: /spec/volumeClaimTemplates/0/spec/accessModes
        value: [ReadWriteOnce]
  - target: { kind: HorizontalPodAutoscaler }
    patch: |
      - { op: replace, path: /spec/maxReplicas, value: 2 }
