# Only the collector's port has a Service. To look: kubectl port-forward deployment/optcluster-dashboard 18888
# The link to log in with is in the pod's log.
apiVersion: v1
kind: Service
metadata:
  name: optcluster-dashboard
spec:
  selector: {app: optcluster-dashboard}
  ports:
    - {name: otlp-http, port: 18890}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: optcluster-dashboard
spec:
  selector:
    matchLabels: {app: optcluster-dashboard}
  template:
    metadata:
      labels: {app: optcluster-dashboard}
    spec:
      automountServiceAccountToken: false
      containers:
        - name: dashboard
          image: mcr.microsoft.com/dotnet/aspire-dashboard:13
          ports:
            - {name: web, containerPort: 18888}
            - {name: otlp-http, containerPort: 18890}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
