# HandLab behind HTTPS, with its own PostgreSQL. docs/operations.md says what goes in .env.
services:
  server:
    build:
      context: .
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    depends_on:
      database:
        condition: service_healthy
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

  database:
    image: postgres:16
    restart: unless-stopped
    # Statements and row details would put patient data in the log.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse, -c, jit=off]
    environment:
      POSTGRES_USER: handlab
      POSTGRES_PASSWORD: ${HANDLAB_DATABASE_PASSWORD:?Put a password of letters and digits in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=handlab]
      interval: 5s
    volumes:
      - database:/var/lib/postgresql/data

  proxy:
    image: caddy:2
    restart: unless-stopped
    environment:
      HANDLAB_HOST: ${HANDLAB_HOST:?Put the name by which browsers reach this machine in .env}
      HANDLAB_UPSTREAM: server:5280
    ports: ["80:80", "443:443"]
    volumes:
      - ./deploy/Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data

volumes:
  data:
  database:
  certificates:
