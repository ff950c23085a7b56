apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: rpc-gateway
spec:
  rules:
    - host: rpc.example.com
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: rpc-gateway, port: { name: rpc } }
