#!/usr/bin/env bash
# For the drill in docs/forks.md. It starts, parts and joins the processes of a testnet in ./net.
# Sites 0 and 1 are correct. The validators of sites 2 and 3 become twins. Logs go to ./logs.
set -euo pipefail

PORT=${PORT:-26657}
PATIENCE_SECONDS=120
mkdir -p logs pids

gateway() { echo "http://127.0.0.1:$((PORT + $1))"; }
ask() { curl --silent --max-time 5 "$(gateway "$1")/$2"; }

sentry() {
  local home=net/site$1-sentry0
  local address
  address=$(sed -n '/^\[p2p\]/,/^\[/s|^laddr = "tcp://\(.*\)"|\1|p' "$home/config/config.toml")
  echo "$(quorate show-node-id --home "$home")@$address"
}

run() {
  local name=$1 role=$2
  shift 2
  quorate "$role" --home "net/$name" "$@" >>"logs/$name.log" 2>&1 </dev/null &
  echo $! >"pids/$name"
}

stop() {
  local name pid pids=()
  for name in "$@"; do
    [ -f "pids/$name" ] || continue
    pid=$(cat "pids/$name")
    rm "pids/$name"
    # After a reboot the number may be another program's.
    if ps -ww -o args= -p "$pid" | grep -q -- "--home net/$name"; then
      kill "$pid"
      pids+=("$pid")
    fi
  done
  for pid in ${pids[@]+"${pids[@]}"}; do
    while ps -o stat= -p "$pid" | grep -qv Z; do sleep 0.1; done
  done
}

# Waits until a route of the gateway at PORT + $1 answers with the pattern.
await() {
  local deadline=$((SECONDS + PATIENCE_SECONDS))
  until [[ $(ask "$1" "$2") =~ $3 ]]; do
    if ((SECONDS > deadline)); then
      echo "$(gateway "$1")/$2 never showed $3; see $PWD/logs" >&2
      exit 1
    fi
    sleep 0.2
  done
}

run_site() {
  local site=$1
  shift
  run "site$site-sentry0" sentry "$@"
  run "site$site-validator" validator
}

await_blocks() {
  for site in 0 1; do await $site status '"latest_block_height": ?"[1-9].*"catching_up": ?false'; done
}

case ${1:-} in
start)
  config=net/site0-sentry0/config/config.toml
  awk '{ print } /^\[rpc\]/ { print "unsafe = true" }' $config >$config.new && mv $config.new $config
  for site in 0 1; do
    # On the slow side of a partition a transaction may wait for several rounds.
    config=net/site$site-sentry0/config/config.toml
    awk '{ print } /^\[rpc\]/ { print "timeout_broadcast_tx_commit = \"60s\"" }' $config >$config.new
    mv $config.new $config
    run_site $site --persistent-peers ""
  done
  # Sites 0 and 1 have no link of their own, and hear each other only through these two.
  peers=$(sentry 0),$(sentry 1)
  for site in 2 3; do
    printf 'proxy_app = "ledger"\n[p2p]\nladdr = ""\npex = false\n' \
      >net/site$site-validator/config/config.toml
    run site$site-validator validator --persistent-peers "$peers"
  done
  await_blocks
  echo "Four validators are making blocks."
  ;;
partition)
  stop site2-validator site3-validator
  left=$(sentry 0) right=$(sentry 1)
  for site in 2 3; do
    cp -R net/site$site-validator net/site$site-twin
    run site$site-validator validator --persistent-peers "$left"
    run site$site-twin validator --persistent-peers "$right"
  done
  echo "Validators 2 and 3 now run twice: once with site 0, and once with site 1."
  ;;
heal)
  curl --silent --fail --get --output /dev/null "$(gateway 0)/dial_peers" \
    --data-urlencode "peers=[\"$(sentry 1)\"]" --data persistent=true
  for site in 0 1; do await $site status '"fork_height"'; done
  echo "Sites 0 and 1 have met, and halted."
  ;;
restart)
  run_site 0 --persistent-peers "$(sentry 1)"
  run_site 1 --persistent-peers "$(sentry 0)"
  await_blocks
  echo "Sites 0 and 1 are making blocks."
  ;;
light)
  shift
  stop light
  mkdir -p net/light/config
  printf '[light]\nladdr = "tcp://127.0.0.1:%s"\nprimary = "%s"\n' $((PORT + 4)) "$(gateway 0)" \
    >net/light/config/config.toml
  run light light-client "$@"
  await 4 status '"(result|error)"'
  ;;
stop)
  stop $(ls pids)
  ;;
*)
  echo "usage: $0 start | partition | heal | restart | light FLAGS... | stop" >&2
  exit 1
  ;;
esac
