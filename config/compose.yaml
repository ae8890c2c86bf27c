# Two replicas on one PostgreSQL, on ports 3001 and 3002. Put your load balancer in front of both.
#
#   kanta-adapter init /etc/kanta-adapter      # then set `kanta` and `server.publicUrl` there
#   chown -R 1000:1000 /etc/kanta-adapter      # the image's user
#   SETTINGS_DIR=/etc/kanta-adapter DATABASE_PASSWORD=... docker compose -f config/compose.yaml up
#
# The password must be fit for a URL.

name: kanta-adapter

x-replica: &replica
  build: ..
  command: [serve, --config, /settings/adapter.yaml]
  environment:
    KANTA_ADAPTER__STORAGE__URL: postgres://adapter:${DATABASE_PASSWORD:?}@database/adapter
  volumes: ['${SETTINGS_DIR:?}:/settings:ro']
  read_only: true
  restart: unless-stopped
  # Longer than server.unreadySeconds and server.drainSeconds together.
  stop_grace_period: 40s
  depends_on:
    database: { condition: service_healthy }

services:
  adapter-1:
    <<: *replica
    ports: ['127.0.0.1:3001:3000']
  adapter-2:
    <<: *replica
    ports: ['127.0.0.1:3002:3000']
  database:
    image: postgres:15
    environment:
      POSTGRES_USER: adapter
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?}
    volumes: ['database:/var/lib/postgresql/data']
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, adapter]
      interval: 2s
      retries: 30

volumes:
  database:
