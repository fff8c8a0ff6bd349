apiVersion: v1
kind: Service
metadata:
  name: optcluster-postgres
spec:
  selector: {app: optcluster-postgres}
  ports:
    - {name: postgres, port: 5432}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: optcluster-postgres
spec:
  serviceName: optcluster-postgres
  selector:
    matchLabels: {app: optcluster-postgres}
  template:
    metadata:
      labels: {app: optcluster-postgres}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 999, fsGroup: 999, fsGroupChangePolicy: OnRootMismatch}
      containers:
        - name: postgres
          image: postgres:17
          env:
            - {name: POSTGRES_USER, value: optcluster}
            - {name: POSTGRES_DB, value: optcluster}
            - {name: PGDATA, value: /var/lib/postgresql/data/cluster}
          envFrom:
            - {prefix: POSTGRES_, secretRef: {name: optcluster-database}}
          readinessProbe:
            exec:
              command: [pg_isready, --host, 127.0.0.1, --username, optcluster]
            periodSeconds: 5
          volumeMounts:
            - {name: database, mountPath: /var/lib/postgresql/data}
  volumeClaimTemplates:
    - metadata:
        name: database
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
