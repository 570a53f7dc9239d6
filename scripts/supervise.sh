#!/usr/bin/env bash
# `bash supervise.sh NAME COMMAND [NAME COMMAND]...` keeps the nodes of `ugv up` running, and ends
# when the first of them, the driver, has ended for good. Each COMMAND is quoted for a shell.
#
# It is shell, because an idle Node process would hold 40 MB. This process keeps the first node, and
# a copy of it keeps each other one. They signal single processes and never a group: the
# JetBot-mini's guardian has to outlive a crashed driver.

readonly LONGEST_PAUSE=30
# A node that ran for this many seconds starts again with the shortest pause.
readonly HEALTHY_RUN=60
# In twentieths of a second. The driver gives itself 3 s to end, and systemd gives us 5.
readonly PATIENCE=80
# The kernel tells a child that its parent has died, even by SIGKILL.
readonly TETHERED=(setpriv --pdeathsig TERM --)

name=$1
eval "command=($2)"
shift 2
child=

log() {
  # Over the driver's status line.
  [[ -t 2 ]] && printf '\r\e[K' >&2
  printf '[%s] [%s] [ugv_up]: %s\n' "$1" "$(date +%s.%3N)" "$2" >&2
}

# Runs a program to its end, and sets $status. In the background, so that a signal is heard at once.
run() {
  "${TETHERED[@]}" "$@" &
  child=$!
  wait "$child" 2>/dev/null
  status=$?
  child=
}

# Ends everything, this node first, and then this process.
finish() {
  trap '' INT TERM HUP QUIT
  # `jobs` also knows a child that was started a moment before the signal came.
  kill -TERM $child $(jobs -pr) 2>/dev/null
  if [[ $child ]]; then
    kill -CONT "$child" 2>/dev/null
    for ((waited = 0; waited < PATIENCE; waited++)); do
      kill -0 "$child" 2>/dev/null || break
      sleep 0.05
    done 2>/dev/null
    if ((waited == PATIENCE)); then
      log ERROR "$name does not end, and is killed."
      kill -KILL "$child"
    fi
    wait "$child" 2>/dev/null
    status=$?
    # A pause, or a node that had no handler yet, has ended as it was told to.
    case $status in 129 | 130 | 131 | 143) status=0 ;; esac
  fi
  wait 2>/dev/null
  exit "${status:-0}"
}

trap finish INT TERM HUP QUIT
# A log that nobody reads any longer is no reason to leave the nodes alone.
trap : PIPE

while (($# > 0)); do
  "${TETHERED[@]}" "$BASH" "$0" "$1" "$2" &
  shift 2
done

pause=1
while true; do
  started=$SECONDS
  run "${command[@]}"
  case $status in
    0)
      finish
      ;;
    # A bad parameter, a missing device or no transport. The node has said what would cure it.
    2 | 3 | 4)
      log ERROR "$name cannot run, and is not started again."
      finish
      ;;
  esac
  ((SECONDS - started < HEALTHY_RUN)) || pause=1
  how="ended with code $status"
  ((status <= 128)) || how="was ended by SIG$(kill -l "$status")"
  log WARN "$name $how. It starts again in $pause s."
  run sleep "$pause"
  pause=$((pause * 2 < LONGEST_PAUSE ? pause * 2 : LONGEST_PAUSE))
done
