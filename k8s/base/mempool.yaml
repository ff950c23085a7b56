apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: mempool
spec:
  serviceName: mempool
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/component: mempool
  template:
    metadata:
      labels:
        app.kubernetes.io/component: mempool
    spec:
      containers:
        - name: quorate
          args: [mempool, --home, /var/lib/quorate]
          ports:
            - { name: site, containerPort: 26670 }
          resources:
            requests: { cpu: 150m, memory: 192Mi }
            limits: { memory: 3Gi }
          volumeMounts:
            - { name: config, mountPath: /var/lib/quorate/config }
            - { name: secrets, mountPath: /var/lib/quorate/secrets }
      volumes:
        - name: config
          configMap: { name: mempool-config }
        - name: secrets
          secret: { secretName: mempool-secrets, defaultMode: 288 } # 0440
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 4Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: mempool
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/component: mempool
  ports:
    - { name: site, port: 26670 }
    - { name: metrics, port: 26660 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: mempool
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: mempool
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/component: validator } }
        - podSelector: { matchLabels: { app.kubernetes.io/component: sentry } }
        - podSelector: { matchLabels: { app.kubernetes.io/component: rpc-gateway } }
      ports: [{ port: 26670 }]
