apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: rpc-gateway
spec:
  serviceName: rpc-gateway-pods
  selector:
    matchLabels:
      app.kubernetes.io/component: rpc-gateway
  template:
    metadata:
      labels:
        app.kubernetes.io/component: rpc-gateway
    spec:
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: { matchLabels: { app.kubernetes.io/component: rpc-gateway } }
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: { matchLabels: { app.kubernetes.io/component: rpc-gateway } }
      containers:
        - name: quorate
          args: [rpc-gateway, --home, /var/lib/quorate]
          ports:
            - { name: rpc, containerPort: 26657 }
          resources:
            requests: { cpu: 250m, memory: 256Mi }
            limits: { memory: 2Gi }
          volumeMounts:
            - { name: config, mountPath: /var/lib/quorate/config }
            - { name: secrets, mountPath: /var/lib/quorate/secrets }
      volumes:
        - name: config
          configMap: { name: rpc-gateway-config }
        - name: secrets
          secret: { secretName: rpc-gateway-secrets, defaultMode: 288 } # 0440
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 10Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: rpc-gateway
spec:
  selector:
    app.kubernetes.io/component: rpc-gateway
  ports:
    - { name: rpc, port: 26657 }
---
apiVersion: v1
kind: Service
metadata:
  name: rpc-gateway-pods
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/component: rpc-gateway
  ports:
    - { name: metrics, port: 26660 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: rpc-gateway
spec:
  maxUnavailable: 1
  # On a halted chain no pod is ready, which must not keep a node from being drained.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/component: rpc-gateway
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: rpc-gateway
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: StatefulSet, name: rpc-gateway }
  minReplicas: 1
  maxReplicas: 4
  metrics:
    # A gateway has one thread, so its load is a share of one core, whatever it requests.
    - type: Resource
      resource:
        name: cpu
        target: { type: AverageValue, averageValue: 600m }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: rpc-gateway
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: rpc-gateway
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 26657 }]
