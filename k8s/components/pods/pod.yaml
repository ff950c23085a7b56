apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: any
spec:
  # No pod waits for another to be ready, which it may never be alone.
  podManagementPolicy: Parallel
  template:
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
        - name: quorate
          image: quorate
          command: [quorate]
          env:
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            # For commands that an operator runs in the pod.
            - { name: QUORATE_HOME, value: /var/lib/quorate }
          ports:
            - { name: metrics, containerPort: 26660 }
          readinessProbe:
            httpGet: { path: /ready, port: metrics }
            periodSeconds: 5
            timeoutSeconds: 3
          # Being behind or stuck is no reason for a restart. Two minutes of silence is.
          livenessProbe:
            httpGet: { path: /health, port: metrics }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 12
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /var/lib/quorate/data }
            - { name: genesis, mountPath: /var/lib/quorate/genesis }
      volumes:
        - name: genesis
          # One that is too large for a ConfigMap is in the image.
          configMap: { name: genesis, optional: true }
