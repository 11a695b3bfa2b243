# docs/running.md says how to start it. tests/production runs these commands and health checks as they stand here.
name: castline

x-castline: &castline
  image: castline
  pull_policy: never
  restart: unless-stopped
  volumes: [home:/data]
  environment:
    DATABASE_URL: postgres://castline:${POSTGRES_PASSWORD:?set it, in letters and digits}@postgres/castline
    CELERY_BROKER_URL: redis://redis:6379/0
    CASTLINE_HOSTS: ${CASTLINE_HOSTS:-}
    CASTLINE_HTTPS: ${CASTLINE_HTTPS:-}
    CASTLINE_LOG: json
    WEB_CONCURRENCY: ${WEB_CONCURRENCY:-3}
    GUNICORN_CMD_ARGS: --bind 0.0.0.0:8000
    CASTLINE_HEALTH: http://127.0.0.1:8000/health/
    EMAIL_HOST: ${EMAIL_HOST:-}
    EMAIL_PORT: ${EMAIL_PORT:-}
    EMAIL_TLS: ${EMAIL_TLS:-1}
    EMAIL_USER: ${EMAIL_USER:-}
    EMAIL_PASSWORD: ${EMAIL_PASSWORD:-}
    EMAIL_FROM: ${EMAIL_FROM:-castline@localhost}
  depends_on:
    upgrade: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  upgrade:
    <<: *castline
    build: { context: .., dockerfile: docker/Dockerfile }
    command: castline upgrade
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *castline
    command: gunicorn castline.wsgi --threads 4 --timeout 120 --preload
    ports: ["${CASTLINE_LISTEN:-127.0.0.1:8000}:8000"]
    healthcheck:
      test: [CMD, python, -c, "import os, urllib.request as web; web.urlopen(os.environ['CASTLINE_HEALTH'], timeout=5)"]
      interval: 15s
      start_period: 30s

  worker:
    <<: *castline
    command: celery --app castline.celery worker --concurrency 2
    healthcheck:
      test: [CMD, celery, --app, castline.celery, inspect, ping, --timeout, "10"]
      interval: 60s
      timeout: 30s
      start_period: 30s

  beat:
    <<: *castline
    command: celery --app castline.celery beat --schedule beat --max-interval 30
    healthcheck:
      test: [CMD-SHELL, "find . -name 'beat*' -mmin -10 | grep -q ."]
      interval: 60s
      start_period: 30s

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment: { POSTGRES_USER: castline, POSTGRES_PASSWORD: "${POSTGRES_PASSWORD}" }
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --username, castline, --host, 127.0.0.1]
      interval: 5s
      retries: 12

  # It keeps nothing: work that it loses is found again in the database.
  redis:
    image: redis:7
    command: redis-server --save "" --appendonly no
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  home:
  database:
