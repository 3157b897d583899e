apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: dataswitch
spec:
  serviceName: dataswitch-nodes
  replicas: 3
  # Start the pods in parallel, because the first node is not ready until a second node is running.
  podManagementPolicy: Parallel
  selector:
    matchLabels: { app: dataswitch }
  template:
    metadata:
      labels: { app: dataswitch }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 120
      securityContext:
        runAsNonRoot: true
        runAsUser: 17355
        fsGroup: 17355
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: dataswitch }
      containers:
        - name: node
          image: dataswitch:0.2.0
          env:
            - name: NODE_ADDRESS
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: CLUSTER_KEY_STORE
              value: /etc/dataswitch-tls/node.p12
            - name: CLUSTER_PASSWORD
              valueFrom: { secretKeyRef: { name: dataswitch, key: cluster-password } }
            - name: ADMIN_TOKEN
              valueFrom: { secretKeyRef: { name: dataswitch, key: admin-token } }
            - name: METRICS_TOKEN
              valueFrom: { secretKeyRef: { name: dataswitch, key: metrics-token } }
          ports:
            - { name: admin, containerPort: 8080 }
            - { name: cluster, containerPort: 17355 }
            - { name: udp, containerPort: 6400, protocol: UDP }
            - { name: tcp, containerPort: 6401 }
          startupProbe:
            httpGet: { path: /alive, port: admin }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /alive, port: admin }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /ready, port: admin }
            periodSeconds: 2
          # No CPU limit: a node that is throttled for 3 s counts as unreachable.
          resources:
            requests: { cpu: "1", memory: 2Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: settings, mountPath: /etc/dataswitch, readOnly: true }
            - { name: tls, mountPath: /etc/dataswitch-tls, readOnly: true }
            - { name: data, mountPath: /var/lib/dataswitch }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: settings
          configMap: { name: dataswitch }
        - name: tls
          secret:
            secretName: dataswitch
            items: [{ key: node.p12, path: node.p12 }]
        - { name: data, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: dataswitch
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: dataswitch }
