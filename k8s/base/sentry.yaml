apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: sentry
spec:
  serviceName: sentry
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/component: sentry
  template:
    metadata:
      labels:
        app.kubernetes.io/component: sentry
    spec:
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: { matchLabels: { app.kubernetes.io/component: sentry } }
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: { matchLabels: { app.kubernetes.io/component: sentry } }
      containers:
        - name: quorate
          args: [sentry, --home, /var/lib/quorate]
          ports:
            - { name: p2p, containerPort: 26656 }
            - { name: site, containerPort: 26670 }
          resources:
            requests: { cpu: 250m, memory: 384Mi }
            limits: { memory: 2Gi }
          volumeMounts:
            - name: config
              mountPath: /var/lib/quorate/config/config.toml
              subPathExpr: $(POD_NAME).toml
            - { name: secrets, mountPath: /var/lib/quorate/secrets }
      volumes:
        - name: config
          configMap: { name: sentry-config }
        - name: secrets
          secret: { secretName: sentry-secrets, defaultMode: 288 } # 0440
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 20Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: sentry
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/component: sentry
  ports:
    - { name: p2p, port: 26656 }
    - { name: site, port: 26670 }
    - { name: metrics, port: 26660 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: sentry
spec:
  maxUnavailable: 1
  # On a halted chain no pod is ready, which must not keep a node from being drained.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/component: sentry
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sentry
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: sentry
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 26656 }]
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/component: evidence } }
        - podSelector: { matchLabels: { app.kubernetes.io/component: rpc-gateway } }
      ports: [{ port: 26670 }]
  egress:
    - to:
        - namespaceSelector: {}
          podSelector:
            matchExpressions:
              - { key: app.kubernetes.io/component, operator: In, values: [sentry] }
      ports: [{ port: 26656 }]
    # Peers may be anywhere but at the link-local addresses of a cloud's metadata.
    - to:
        - ipBlock: { cidr: 0.0.0.0/0, except: [169.254.0.0/16] }
        - ipBlock: { cidr: "2000::/3" }
