apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: evidence
spec:
  serviceName: evidence
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/component: evidence
  template:
    metadata:
      labels:
        app.kubernetes.io/component: evidence
    spec:
      containers:
        - name: quorate
          args: [evidence, --home, /var/lib/quorate]
          ports:
            - { name: site, containerPort: 26670 }
          resources:
            requests: { cpu: 25m, memory: 128Mi }
            limits: { memory: 1Gi }
          volumeMounts:
            - { name: config, mountPath: /var/lib/quorate/config }
            - { name: secrets, mountPath: /var/lib/quorate/secrets }
      volumes:
        - name: config
          configMap: { name: evidence-config }
        - name: secrets
          secret: { secretName: evidence-secrets, defaultMode: 288 } # 0440
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 1Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: evidence
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/component: evidence
  ports:
    - { name: site, port: 26670 }
    - { name: metrics, port: 26660 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: evidence
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: evidence
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/component: validator } }
        - podSelector: { matchLabels: { app.kubernetes.io/component: sentry } }
        - podSelector: { matchLabels: { app.kubernetes.io/component: rpc-gateway } }
      ports: [{ port: 26670 }]
