# Silos find each other through the database and talk from pod to pod, so they need no Service.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: optcluster-silo
spec:
  replicas: 3
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app: optcluster-silo}
  template:
    metadata:
      labels: {app: optcluster-silo}
    spec:
      automountServiceAccountToken: false
      # A Service named optcluster would otherwise set OPTCLUSTER_PORT.
      enableServiceLinks: false
      # The pod's first process then reaps the orphans that a job's programs may leave.
      shareProcessNamespace: true
      terminationGracePeriodSeconds: 30
      securityContext: {runAsNonRoot: true, fsGroup: 1654, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: silo
          image: optcluster
          args: [silo, --threads, "2", --slots, "2", --health-port, "8080"]
          env:
            - name: OPTCLUSTER_ADVERTISE
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
          envFrom:
            - configMapRef: {name: optcluster-cluster}
            - {prefix: PG, secretRef: {name: optcluster-database}}
          ports:
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
            - {name: health, containerPort: 8080}
          startupProbe:
            httpGet: {path: /health/live, port: health}
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /health/live, port: health}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /health/ready, port: health}
            periodSeconds: 5
            timeoutSeconds: 4
          # No limit on the processor: a throttled silo answers probes late, and --threads already bounds its work.
          resources:
            requests: {cpu: "2", memory: 1Gi}
            limits: {memory: 4Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: certs, mountPath: /certs, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: certs
          secret: {secretName: optcluster-silo, defaultMode: 0440}
        - name: scratch
          emptyDir: {}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: optcluster-silo
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: optcluster-silo}
