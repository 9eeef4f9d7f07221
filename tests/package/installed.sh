#!/usr/bin/env bash
# The packages' life, from install to purge. packages.sh runs it as root in a throw-away system.
set -euo pipefail
cd /trial
source ./checks.sh
export DEBIAN_FRONTEND=noninteractive
DATA=/var/lib/panelproof SPOOL=/var/lib/panelproof-station SETTINGS=/etc/panelproof/server.env
MODEL=B154SW01-V1 CHAMBER=panelproof-chamber@TH-1

station() { runuser -u panelproof-station -- panelproof-station "$@"; }
set_up_station() { sed -i -E 's/^#(server|token-file|spool) /\1 /' /etc/panelproof/station.conf; }
api() { curl -fsS -H "Authorization: Bearer $(cat $DATA/admin-token)" "http://127.0.0.1:8470$1" "${@:2}"; }
serials() { seq -f '11S42T0332Z1ZC7A%06g' "$@"; }
process_of() { systemctl show --value --property=MainPID "$1"; }
is_demonstrated() { [[ $(api /v1/models/$MODEL/mtbf | jq -r .verdict) == demonstrated ]]; }
is_shut_down() { /usr/lib/postgresql/15/bin/pg_controldata $DATA/postgres | grep 'cluster state: *shut down$'; }
owns_all() { [[ -d $2 && -z $(find "$2" ! -user "$1") ]]; }
has_logged() { journalctl --unit "$1" | grep "$2"; }

installs() {
    apt-get install -qq ./*.deb
    systemctl is-active panelproof
    systemctl is-enabled panelproof
    systemctl is-enabled panelproof-sync.timer
    # Only now, so that they cannot supply a dependency that the packages forgot.
    ldd /usr/bin/panelproof /usr/bin/panelproof-station >libraries
    fails grep 'not found' libraries
    apt-get install -qq curl jq man-db
    api /healthz
}

units_verify() {
    systemd-analyze verify panelproof.service panelproof-sync.{service,timer} $CHAMBER.service >findings 2>&1
    fails grep . findings
}

manuals_are_whole() {
    for program in panelproof panelproof-station; do
        man --warnings $program >page 2>warnings
        fails grep . warnings
        [[ $(grep -c '^ *Example:' page) == $($program --help | sed -n '/^Commands:/,/^$/p' | grep -c '^ ') ]]
        [[ -f /usr/share/doc/$program/docs/install.md ]]
    done
}

secrets_are_private() {
    for file in $SETTINGS $DATA/admin-token $DATA/admin-password; do
        runuser -u panelproof -- test -r "$file"
        fails runuser -u panelproof-station -- test -r "$file"
    done
}

is_confined() {
    local server
    server=$(process_of panelproof)
    [[ $(stat -c %U "/proc/$server/status") == panelproof ]]
    grep -P '^Seccomp:\t2' "/proc/$server/status"
    grep -P '^CapBnd:\t0+$' "/proc/$server/status"
    fails nsenter --mount --target "$server" touch /etc/written
}

does_main_job() {
    set_up_station
    panelproof-admin token create --name lab-1 --role station |
        install -m 640 -g panelproof-station /dev/stdin /etc/panelproof/station.token
    serials 35 | station register --model $MODEL --control-code 0A30G
    serials 35 | station run create --model $MODEL --test room-temp-life
    station run event 1 start --at 2025-01-06T08:00:00+08:00
    station run event 1 finish --at 2025-03-30T16:00:00+08:00
    is_demonstrated
    api "/v1/panels/$(serials 1)/label" -o label.png
    [[ $(head -c 4 label.png) == ?PNG ]]
}

stops_cleanly() {
    systemctl stop panelproof
    [[ $(systemctl show --value --property=Result panelproof) == success ]]
    is_shut_down
}

root_keeps_ownership() {
    truncate -s 17M $DATA/postgres.log # so that the command starts a new one
    panelproof-admin user set second --role admin <<<'a password for the trial'
    runuser -u panelproof -- panelproof-admin token list | grep lab-1
    owns_all panelproof $DATA
    fails panelproof-station sync 2>refusal
    grep 'sudo -u panelproof-station' refusal
    owns_all panelproof-station $SPOOL
}

# Into a folder that root makes, which systemd hands over, and into an empty one of the service's.
restores_backup() {
    panelproof-admin backup backup.gz
    for place in new emptied; do
        systemctl stop panelproof
        mv $DATA "before-$place"
        [[ $place == new ]] || install -d -o panelproof -g panelproof -m 700 $DATA
        panelproof-admin restore backup.gz
        systemctl start panelproof
        owns_all panelproof $DATA
        install -o panelproof -m 600 "before-$place"/admin-{token,password} $DATA
        is_demonstrated
    done
}

timer_delivers() {
    serials 36 36 | station register --model $MODEL --control-code 0A30G | grep ^QUEUED
    systemctl start panelproof
    eventually api "/v1/panels/$(serials 36 36)"
}

survives_kills() {
    local server
    server=$(process_of panelproof)
    kill -KILL "$(head -n 1 $DATA/postgres/postmaster.pid)"
    eventually has_logged panelproof 'PostgreSQL has ended'
    eventually is_demonstrated
    [[ $(process_of panelproof) == "$server" ]]
    kill -KILL "$server"
    eventually is_demonstrated
    [[ $(process_of panelproof) != "$server" ]]
}

# No controller listens there, so what the unit must deliver is the outage.
chamber_reports() {
    api /v1/equipment --json '{"id": "TH-1", "kind": "climate_chamber", "slots": 20,
        "envelope": {"min_c": -40, "max_c": 100}}'
    echo 'OPTIONS=--controller 127.0.0.1:5020 --map watlow-f4t --fault-after 1' >/etc/panelproof/chamber-TH-1.env
    systemctl enable --now $CHAMBER
    eventually has_logged $CHAMBER DELIVERED
    api /v1/alerts | grep silent_chamber
}

upgrades() {
    local server poller
    server=$(process_of panelproof) poller=$(process_of $CHAMBER)
    echo PANELPROOF_CONNECTIONS=7 >>$SETTINGS
    apt-get install -qq ./next/*.deb
    systemctl is-active panelproof
    systemctl is-active $CHAMBER
    [[ $(process_of panelproof) != "$server" && $(process_of $CHAMBER) != "$poller" ]]
    grep -x PANELPROOF_CONNECTIONS=7 $SETTINGS
    secrets_are_private
    is_demonstrated
}

follows_postgres_update() {
    local server
    server=$(process_of panelproof)
    apt-get install -qq --reinstall postgresql-15
    [[ $(process_of panelproof) != "$server" ]]
    is_demonstrated
}

serves_tls_on_own_database() {
    runuser -u postgres -- psql -c "CREATE USER factory PASSWORD 'a\$b&c'" -c \
        "CREATE DATABASE factory OWNER factory ENCODING UTF8 TEMPLATE template0"
    openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=panelproof -addext subjectAltName=IP:127.0.0.1 \
        -keyout key.pem -out /etc/panelproof/certificate.pem
    install -m 640 -g panelproof key.pem /etc/panelproof/key.pem
    # shellcheck disable=SC2016
    sed -i -e 's|^PANELPROOF_DATA=.*|PANELPROOF_DATABASE=postgresql://factory:a$b\&c@127.0.0.1/factory|' \
        -e 's/^#PANELPROOF_TLS/PANELPROOF_TLS/' $SETTINGS
    systemctl restart panelproof
    curl -fsS --cacert /etc/panelproof/certificate.pem https://127.0.0.1:8470/v1/panels \
        -H "Authorization: Bearer $(panelproof-admin token create --name own --role viewer)" | jq -e '.items == []'
}

purge_keeps_records() {
    systemctl stop panelproof
    serials 37 37 | station register --model $MODEL --control-code 0A30G | grep ^QUEUED
    systemctl start panelproof
    apt-get remove -qq panelproof panelproof-station
    fails systemctl is-active panelproof panelproof-sync.timer $CHAMBER
    [[ -f $SETTINGS ]]
    apt-get purge -qq panelproof panelproof-station
    [[ ! -e $SETTINGS && -z $(find /etc/systemd -name 'panelproof*') ]]
    grep -r "$(serials 37 37)" $SPOOL/waiting
    apt-get install -qq ./*.deb
    secrets_are_private
    is_demonstrated
    set_up_station
    systemctl start panelproof-sync
    api "/v1/panels/$(serials 37 37)"
}

installs_from_source() {
    apt-get purge -qq panelproof panelproof-station
    mv $DATA old-data
    userdel panelproof
    cp -r from-source/. /
    systemd-sysusers
    install -D -m 640 -g panelproof /usr/local/share/doc/panelproof/examples/server.env $SETTINGS
    systemctl enable --now panelproof
    panelproof-admin token list | grep admin
    api /v1/models/$MODEL
}

check "one command installs both, and the server runs" installs
check "systemd finds no fault in the units" units_verify
check "the manual pages have every command" manuals_are_whole
check "other users can read no secret" secrets_are_private
check "the server has no privilege, and cannot write to the system" is_confined
check "from a token to a verdict and a label" does_main_job
check "a stop shuts PostgreSQL down cleanly" stops_cleanly
check "root's commands leave the data folder and the spool to their owners" root_keeps_ownership
check "the timer delivers what was spooled" timer_delivers
check "root backs up and restores" restores_backup
check "the service survives kill -9 of PostgreSQL and of itself" survives_kills
check "a chamber's unit reports to the server" chamber_reports
check "an upgrade keeps the settings and restarts the services" upgrades
check "so does an update of PostgreSQL" follows_postgres_update
check "the settings give it TLS and another database" serves_tls_on_own_database
check "a purge keeps the records and the spool for the next install" purge_keeps_records
check "what cmake --install gives runs as a service too" installs_from_source
finish
