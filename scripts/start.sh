#!/bin/sh
# `npm start [-- ARGS]`: sets up, then runs `ugv up` on the shipped configuration and ARGS.
root=$(cd "$(dirname "$0")/.." && pwd)
. "$root/scripts/setup/node.sh"

[ $# -gt 0 ] || set -- --sim --params-file "$root/config/demo.yaml"

plans=run
extras=
for word; do
  case $word in
    transport:=embedded) plans="$plans embedded" ;;
    */demo.yaml | vision.* | camera.source:=simulator) extras="$extras pictures" ;;
    camera.enabled:=true | sound.enabled:=true) extras="$extras media" ;;
    --sim | sim:=true)
      # A simulated robot's topics must not mix with a real one's on the network. Humble knows only
      # the first name and Kilted only the second, and a static peer is called whatever the range.
      export ROS_LOCALHOST_ONLY=1 ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST
      unset ROS_STATIC_PEERS ROS_DISCOVERY_SERVER
      ;;
  esac
done

use_fitting_node
node "$root/scripts/setup.mjs" $plans || exit
# The robot drives without these.
[ -z "$extras" ] || node "$root/scripts/setup.mjs" $extras
# npm changes to the package's folder, but the user's paths start from where they typed.
cd "${INIT_CWD:-.}" || exit
exec sh "$root/scripts/ugv.sh" up --status --params-file "$root/config/ugv_base.yaml" "$@"
