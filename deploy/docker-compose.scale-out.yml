# Two servers and any number of workers: docker compose -f docker-compose.yml -f deploy/docker-compose.scale-out.yml up -d
x-replica: &replica
  extends:
    file: deploy/docker-compose.common.yml
    service: handlab
  depends_on:
    database:
      condition: service_healthy
    redis:
      condition: service_started
  environment: &peers
    HANDLAB_REDIS: redis:6379,password=${HANDLAB_REDIS_PASSWORD:?Put a password of letters and digits in .env}

services:
  server:
    command: &serve [serve, --urls, "http://0.0.0.0:5280", --data, /data, --no-analysis]
    depends_on:
      redis:
        condition: service_started
    environment: *peers

  second-server:
    <<: *replica
    command: *serve

  worker:
    <<: *replica
    command: [worker, --data, /data]
    healthcheck:
      disable: true
    deploy:
      replicas: ${HANDLAB_WORKERS:-2}

  # Live pictures pass through it, and it stores nothing. 7.2 is the last Redis under the BSD licence.
  redis:
    image: redis:7.2
    restart: unless-stopped
    command: [redis-server, --save, "", --requirepass, "${HANDLAB_REDIS_PASSWORD:?Put a password of letters and digits in .env}"]

  proxy:
    environment:
      HANDLAB_UPSTREAM: server:5280 second-server:5280
