apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: light-client
spec:
  serviceName: light-client-pods
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/component: light-client
  template:
    metadata:
      labels:
        app.kubernetes.io/component: light-client
    spec:
      containers:
        - name: quorate
          args: [light-client, --home, /var/lib/quorate]
          ports:
            - { name: rpc, containerPort: 8888 }
          resources:
            requests: { cpu: 50m, memory: 192Mi }
            limits: { memory: 1Gi }
          volumeMounts:
            - { name: config, mountPath: /var/lib/quorate/config }
      volumes:
        - name: config
          configMap: { name: light-client-config }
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
  name: light-client
spec:
  selector:
    app.kubernetes.io/component: light-client
  ports:
    - { name: rpc, port: 8888 }
---
apiVersion: v1
kind: Service
metadata:
  name: light-client-pods
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/component: light-client
  ports:
    - { name: metrics, port: 26660 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: light-client
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: light-client
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 8888 }]
  egress:
    - to:
        - podSelector:
            matchExpressions:
              - { key: app.kubernetes.io/component, operator: In, values: [rpc-gateway] }
      ports: [{ port: 26657 }]
