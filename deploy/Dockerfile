# Built from the repository's root: docker build -f deploy/Dockerfile .
FROM node:22-bookworm-slim AS node

FROM mcr.microsoft.com/dotnet/sdk:10.0-noble AS build
COPY --from=node /usr/local /usr/local
WORKDIR /source
COPY . .
RUN DOTNET_CLI_TELEMETRY_OPTOUT=1 dotnet publish src/HandLab.Cli --configuration Release --output /published

FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble
# OpenCV's libraries; pg_dump and pg_restore, of the version in docker-compose.yml; curl for the health check.
RUN apt-get update \
  && apt-get install -y --no-install-recommends libgtk-3-0t64 libdrm2 libatomic1 libfreetype6 libharfbuzz0b postgresql-client-16 curl tzdata \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o app -g app -m 700 /data
COPY --from=build /published /opt/handlab
USER app
VOLUME /data
EXPOSE 5280
HEALTHCHECK --start-period=60s CMD ["curl", "--fail", "--silent", "http://127.0.0.1:5280/health/ready"]
ENTRYPOINT ["dotnet", "/opt/handlab/HandLab.Cli.dll"]
CMD ["serve", "--urls", "http://0.0.0.0:5280", "--data", "/data"]
