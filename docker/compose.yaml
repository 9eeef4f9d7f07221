# Panelproof on a PostgreSQL container. docs/install.md tells how to start it and sign in.
services:
  server:
    image: panelproof
    build:
      context: ..
      dockerfile: docker/Dockerfile
    environment:
      PANELPROOF_DATABASE: postgresql://panelproof@database/panelproof
      PGPASSWORD: ${DATABASE_PASSWORD:?put a password in docker/.env}
    ports:
      - ${PUBLISH:-127.0.0.1:8470}:8470
    depends_on:
      database:
        condition: service_healthy
    restart: unless-stopped
    # Requests in progress get 15 s.
    stop_grace_period: 30s
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  database:
    image: postgres:15-bookworm
    environment:
      POSTGRES_USER: panelproof
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?put a password in docker/.env}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes:
      - records:/var/lib/postgresql/data
    healthcheck:
      # Over TCP: the temporary server of the first start answers on its socket only.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=panelproof]
      interval: 5s
      start_period: 60s
    restart: unless-stopped
    stop_grace_period: 2m
    shm_size: 256m

volumes:
  records:
    name: panelproof-records
