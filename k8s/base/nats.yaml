apiVersion: apps/v1
kind: Deployment
metadata:
  name: nats
spec:
  replicas: 1
  # Two servers at once would split the site's bus.
  strategy: { type: Recreate }
  selector:
    matchLabels:
      app.kubernetes.io/component: nats
  template:
    metadata:
      labels:
        app.kubernetes.io/component: nats
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: nats
          image: nats:2.10-alpine
          command: [nats-server]
          args: [--config, /etc/nats/config/nats.conf]
          ports:
            - { name: nats, containerPort: 4222 }
            - { name: monitor, containerPort: 8222 }
          resources:
            requests: { cpu: 50m, memory: 64Mi }
            limits: { memory: 512Mi }
          readinessProbe:
            httpGet: { path: /healthz, port: monitor }
          livenessProbe:
            httpGet: { path: /healthz, port: monitor }
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /etc/nats/config }
            - { name: secrets, mountPath: /etc/nats/secrets }
      volumes:
        - name: config
          configMap: { name: nats-config }
        - name: secrets
          secret: { secretName: nats-secrets, defaultMode: 288 } # 0440
---
apiVersion: v1
kind: Service
metadata:
  name: nats
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/component: nats
  ports:
    - { name: nats, port: 4222 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: nats
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: nats
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/component: validator } }
        - podSelector: { matchLabels: { app.kubernetes.io/component: sentry } }
        - podSelector: { matchLabels: { app.kubernetes.io/component: mempool } }
        - podSelector: { matchLabels: { app.kubernetes.io/component: evidence } }
        - podSelector: { matchLabels: { app.kubernetes.io/component: rpc-gateway } }
      ports: [{ port: 4222 }]
