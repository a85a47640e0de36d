# HandLab behind HTTPS, with its own PostgreSQL. docs/operations.md says what goes in .env.
services:
  server:
    extends:
      file: deploy/docker-compose.common.yml
      service: handlab
    depends_on:
      database:
        condition: service_healthy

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
