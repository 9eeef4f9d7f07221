# shellcheck shell=bash
# For scripts that run the programs on made-up records. With this machine's own settings they would reach a real database,
# or deliver a real station's spool to a server that is then thrown away.
for variable in "${!PANELPROOF_@}"; do
    [[ $variable == PANELPROOF_POSTGRES_BIN ]] || unset "$variable"
done
export PANELPROOF_CONFIG=/dev/null
