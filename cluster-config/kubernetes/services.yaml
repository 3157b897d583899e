# The nodes find each other through this service. They must do that before they are ready.
apiVersion: v1
kind: Service
metadata:
  name: dataswitch-nodes
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app: dataswitch }
  ports:
    - { name: cluster, port: 17355 }
    - { name: admin, port: 8080 }
---
apiVersion: v1
kind: Service
metadata:
  name: dataswitch-gateways
spec:
  type: LoadBalancer
  # The switch identifies a sender by its source address. Any other policy would replace that address.
  externalTrafficPolicy: Local
  selector: { app: dataswitch }
  ports:
    - { name: udp, port: 6400, protocol: UDP }
    - { name: tcp, port: 6401 }
