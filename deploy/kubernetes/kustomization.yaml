# Create the three secrets first, as docs/cluster.md shows; then: kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - postgres.yaml
  - silo.yaml
  - console.yaml
  - dashboard.yaml
images:
  # Add newName, for the registry that you pushed the image to.
  - name: optcluster
    newTag: 1.1.0
configMapGenerator:
  - name: optcluster-cluster
    literals:
      - OPTCLUSTER_DB=postgres://optcluster@optcluster-postgres:5432/optcluster
      - OPTCLUSTER_CERTS=/certs
      - OTEL_EXPORTER_OTLP_ENDPOINT=http://optcluster-dashboard:18890
      - OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf
