#!/bin/sh
# Succeeds while this container's server and its database answer. The certificate does not name loopback.
exec curl --fail --silent --show-error --max-time 4 --insecure --noproxy '*' \
    "http${PANELPROOF_TLS_KEY:+s}://127.0.0.1:${PANELPROOF_LISTEN##*:}/healthz"
