# From the top of the repository: docker build -f docker/Dockerfile -t panelproof .
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /source
COPY packages.txt install-packages.sh ./
RUN ./install-packages.sh node package
COPY . .
RUN make package

FROM ${BASE}
COPY --from=build /source/build/panelproof_*.deb /tmp/
# The user's number is fixed, so that a volume outlives the image. PostgreSQL's package would bring a cluster of its own,
# and a TLS key that every copy of the image would share.
RUN groupadd --gid 8470 panelproof \
    && useradd --uid 8470 --gid panelproof --home-dir /var/lib/panelproof --shell /usr/sbin/nologin panelproof \
    && export DEBIAN_FRONTEND=noninteractive \
    && apt-get update -qq \
    && apt-get install -qq --no-install-recommends postgresql-common systemd-standalone-sysusers ca-certificates curl \
    && echo 'create_main_cluster = false' >>/etc/postgresql-common/createcluster.conf \
    && apt-get install -qq --no-install-recommends /tmp/panelproof_*.deb \
    && apt-get clean \
    && rm -rf /tmp/*.deb /var/lib/apt/lists/* /etc/ssl/private/ssl-cert-snakeoil.key
COPY docker/health.sh /usr/local/bin/panelproof-health

# The default data folder is then /var/lib/panelproof. PANELPROOF_DATA would exclude PANELPROOF_DATABASE.
ENV XDG_DATA_HOME=/var/lib XDG_CACHE_HOME=/tmp PANELPROOF_LISTEN=0.0.0.0:8470
USER 8470:8470
VOLUME /var/lib/panelproof
EXPOSE 8470
HEALTHCHECK --interval=15s --timeout=5s --start-period=60s CMD ["panelproof-health"]
ENTRYPOINT ["panelproof"]
CMD ["serve"]
