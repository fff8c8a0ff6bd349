# A cluster on one machine (see docs/cluster.md):
#
#   docker compose up -d --scale silo=3
#   docker compose run --rm client submit examples/spring.yaml --wait
#
# Traces, metrics and logs are at http://127.0.0.1:18888, the only port that is published.

x-optcluster: &optcluster
  build:
    context: .
    dockerfile: deploy/Dockerfile
  # A job's programs may leave orphans, which somebody has to reap.
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-cluster: &cluster
  OPTCLUSTER_DB: postgres://optcluster@postgres:5432/optcluster
  PGPASSWORD: ${POSTGRES_PASSWORD:-optcluster}
  OPTCLUSTER_CERTS: /certs
  OTEL_EXPORTER_OTLP_ENDPOINT: http://dashboard:18890
  OTEL_EXPORTER_OTLP_PROTOCOL: http/protobuf

x-prerequisites: &prerequisites
  postgres:
    condition: service_healthy
  certs:
    condition: service_completed_successfully

services:
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: optcluster
      POSTGRES_DB: optcluster
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-optcluster}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, optcluster]
      interval: 2s
      retries: 30
    restart: unless-stopped

  # Makes the authority and the certificates on the first start, and keeps them afterwards.
  certs:
    <<: *optcluster
    command: [certs, /certs]
    volumes:
      - certs:/certs
    network_mode: none

  silo:
    <<: *optcluster
    command: [silo]
    environment:
      <<: *cluster
      OPTCLUSTER_ADVERTISE: auto
      OPTCLUSTER_LISTEN: 0.0.0.0
      OPTCLUSTER_HEALTH_PORT: "8080"
      OPTCLUSTER_THREADS: ${OPTCLUSTER_THREADS:-}
      OPTCLUSTER_SLOTS: ${OPTCLUSTER_SLOTS:-}
      OPTCLUSTER_ALLOW_CODE: ${OPTCLUSTER_ALLOW_CODE:-false}
      OTEL_METRIC_EXPORT_INTERVAL: "5000"
    volumes:
      - certs:/certs:ro
    depends_on: *prerequisites
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8080/health/ready"]
      interval: 5s
      timeout: 4s
      start_period: 60s
    stop_grace_period: 30s
    restart: unless-stopped

  # It does not depend on the silos, since `run` would then scale them back to one; it waits for them itself.
  client:
    <<: *optcluster
    profiles: [console]
    environment:
      <<: *cluster
    volumes:
      - certs:/certs:ro
      - ./examples:/work/examples:ro
      - runs:/work/runs
    depends_on: *prerequisites

  dashboard:
    image: mcr.microsoft.com/dotnet/aspire-dashboard:13
    environment:
      ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS: "true"
    ports:
      - 127.0.0.1:18888:18888
    restart: unless-stopped

volumes:
  database:
  certs:
  runs:
