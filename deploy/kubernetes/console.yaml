# An idle pod to run commands in, since a console must reach the database and the silos' own addresses:
#   kubectl exec optcluster-console -- optcluster silos
apiVersion: v1
kind: Pod
metadata:
  name: optcluster-console
spec:
  automountServiceAccountToken: false
  enableServiceLinks: false
  terminationGracePeriodSeconds: 1
  securityContext: {runAsNonRoot: true, fsGroup: 1654}
  containers:
    - name: console
      image: optcluster
      command: [sleep, infinity]
      envFrom:
        - {prefix: PG, secretRef: {name: optcluster-database}}
        - configMapRef: {name: optcluster-cluster}
      securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
      volumeMounts:
        - {name: certs, mountPath: /certs, readOnly: true}
  volumes:
    - name: certs
      secret: {secretName: optcluster-client, defaultMode: 0440}
