# The console and the silo in one image. From the repository's root: docker build -f deploy/Dockerfile -t optcluster:1.1.0 .

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.nuget/packages,sharing=locked \
    dotnet publish src/Client -c Release --use-current-runtime --no-self-contained -p:PublishReadyToRun=true -o /app

FROM mcr.microsoft.com/dotnet/runtime:10.0
# curl is for health checks. A new volume takes its owner from the folder that it covers.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -o "$APP_UID" -g "$APP_UID" /certs /work /work/runs
COPY --from=build /app /app
ENV PATH=/app:$PATH
USER $APP_UID
WORKDIR /work
# Other silos, consoles, health.
EXPOSE 11111 30000 8080
ENTRYPOINT ["optcluster"]
CMD ["--help"]
