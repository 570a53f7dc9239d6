#!/bin/sh
# `sh scripts/with-node.sh COMMAND...` runs a command with a fitting Node.js first on PATH.
root=$(cd "$(dirname "$0")/.." && pwd)
. "$root/scripts/setup/node.sh"

use_fitting_node
exec "$@"
