# What every HandLab container has. The other compose files extend it.
services:
  handlab:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    environment:
      ConnectionStrings__HandLab: "Host=database;Database=handlab;Username=handlab;GSS Encryption Mode=Disable;Password=${HANDLAB_DATABASE_PASSWORD:?Put a password of letters and digits in .env}"
      ASPNETCORE_FORWARDEDHEADERS_ENABLED: "true"
      TZ: ${TZ:-UTC}
      HANDLAB_IDLE_MINUTES: ${HANDLAB_IDLE_MINUTES:-}
      HANDLAB_VIDEO_DAYS: ${HANDLAB_VIDEO_DAYS:-}
      HANDLAB_PUBLIC_URL: ${HANDLAB_PUBLIC_URL:-}
      HANDLAB_OIDC_AUTHORITY: ${HANDLAB_OIDC_AUTHORITY:-}
      HANDLAB_OIDC_CLIENT_ID: ${HANDLAB_OIDC_CLIENT_ID:-}
      HANDLAB_OIDC_CLIENT_SECRET: ${HANDLAB_OIDC_CLIENT_SECRET:-}
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
    volumes:
      - data:/data
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

volumes:
  data:
