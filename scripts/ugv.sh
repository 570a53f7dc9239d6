#!/bin/sh
# The `ugv` command: dist/cli/main.js on a Node.js that fits.
self=$(readlink -f "$0")
root=${self%/*/*}
. "$root/scripts/setup/node.sh"

find_node || fetch_node $NODE_RELEASE || give_up
# `ugv setup` and vision run npm, which has to be this Node's own.
[ ! -x "${node%/*}/npm" ] || put_node_first
# Our objects hardly outlive a frame, so a larger space for new ones only costs memory. So does each
# further thread of V8's compiler.
lean='--max-semi-space-size=1 --v8-pool-size=1'
[ "${1:-}" = up ] || exec "$node" $lean "$root/dist/cli/main.js" "$@"

# Node checks the parameters and hands back the supervisor's command line. That then takes the
# place of this shell, so no Node process has to stay and wait.
{ supervisor=$(UGV_HAND_BACK_FD=3 "$node" $lean "$root/dist/cli/main.js" "$@" 3>&1 >&4); } 4>&1 || exit
eval "exec $supervisor"
