# shellcheck shell=bash
# Registrations a second from 32 clients, beside pgbench storing the same rows in the same tables, a commit for each.
# shellcheck source=../helpers.sh
source tests/bench/helpers.sh

start_server "$SCRATCH/data"
cat >"$SCRATCH/register.sql" <<'SQL'
WITH added AS (INSERT INTO panel (serial, model, control_code, registered_at)
               VALUES (gen_random_uuid(), 'B154SW02-V3', '3A01G', now()) RETURNING id, serial),
     keyed AS (INSERT INTO idempotency_key SELECT 'peer', serial, sha256(''), 201, serial, repeat('x', 300) FROM added)
INSERT INTO panel_event (panel_id, type, at, summary, detail, actor_id)
SELECT id, 'registered', now(), 'Registered', '{"model": "B154SW02-V3", "control_code": "3A01G"}', 1 FROM added;
SQL

ours=() theirs=()
for round in 1 2 3; do
    theirs+=("$("$(pg_config --bindir)/pgbench" --no-vacuum --protocol prepared --client 32 --time 5 --file "$SCRATCH/register.sql" \
        --host "$DATA/postgres" --username panelproof postgres | awk '$1 == "tps" { print int($3) }')")
    ours+=("$(wrk --threads 1 --connections 32 --duration 5 --script tests/bench/load.lua "$URL" -- "$(<"$DATA/admin-token")" "ROUND$round" |
        awk '/Non-2xx|Socket errors/ { exit 1 } $1 == "Requests/sec:" { print int($2) }')")
done
rate=$(median "${ours[@]}") peer_rate=$(median "${theirs[@]}")
report "Registrations a second, over pgbench's" "$(calculate "int(100 * $rate / $peer_rate) / 100")" times '>=' 0.5 "$rate; pgbench: $peer_rate"
