# shellcheck shell=bash
# Backup and restore of a factory of 100,000 panels, beside pg_dump and pg_restore.
# shellcheck source=../helpers.sh
source tests/bench/helpers.sh
# shellcheck source=../scale/build.sh
source tests/bench/scale/build.sh

# measure COMMAND...: prints its seconds and its peak memory in MB.
measure() {
    /usr/bin/time --format '%e %M' --output "$SCRATCH/usage" "$@" >/dev/null
    awk '{ printf "%.1f %.0f\n", $1, $2 / 1024 }' "$SCRATCH/usage"
}

# compare WHAT OURS PEER THEIRS
compare() {
    report "$1: peak memory" "${2#* }" MB '<' 150 "in ${2% *} s; $3: ${4% *} s"
}

start_server "$SCRATCH/data"
build_factory 100000 >/dev/null
connection=(--host "$DATA/postgres" --username panelproof)

ours=$(measure build/panelproof backup --data "$DATA" "$SCRATCH/backup.gz")
theirs=$(measure pg_dump "${connection[@]}" --format custom --file "$SCRATCH/dump" postgres)
compare Backup "$ours" pg_dump "$theirs"

ours=$(measure build/panelproof verify-backup "$SCRATCH/backup.gz")
theirs=$(measure gzip --test "$SCRATCH/backup.gz")
compare Verifying "$ours" 'gzip --test' "$theirs"

peer 'CREATE DATABASE ours' --command 'CREATE DATABASE peer'
ours=$(measure build/panelproof restore --database "host=$DATA/postgres user=panelproof dbname=ours" "$SCRATCH/backup.gz")
theirs=$(measure pg_restore "${connection[@]}" --single-transaction --dbname peer "$SCRATCH/dump")
compare Restore "$ours" pg_restore "$theirs"

echo "The database has $(peer "SELECT pg_size_pretty(pg_database_size('postgres'))" --tuples-only --no-align)," \
    "the backup $(du --human-readable "$SCRATCH/backup.gz" | cut -f1) and the dump $(du --human-readable "$SCRATCH/dump" | cut -f1)."
