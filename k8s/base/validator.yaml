apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: validator
spec:
  serviceName: validator
  # Only pod 0 has a config, so a second one could not start.
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/component: validator
  template:
    metadata:
      labels:
        app.kubernetes.io/component: validator
    spec:
      # Where one namespace has several sites, one lost node should not take a third of them.
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchExpressions:
              - { key: app.kubernetes.io/component, operator: In, values: [validator] }
      containers:
        - name: quorate
          args: [validator, --home, /var/lib/quorate]
          ports:
            - { name: signer, containerPort: 26659 }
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
          configMap: { name: validator-config }
        - name: secrets
          secret: { secretName: validator-secrets, defaultMode: 288 } # 0440
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        # The volume holds the signing record, and no signature leaves unless that can be written.
        accessModes: [ReadWriteOncePod]
        resources:
          requests: { storage: 20Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: validator
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/component: validator
  ports:
    - { name: signer, port: 26659 }
    - { name: metrics, port: 26660 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: validator
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: validator
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/component: signer } }
      ports: [{ port: 26659 }]
