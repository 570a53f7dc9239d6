# Finds a Node.js that the driver runs on, or takes one from npm. It is shell, because the system's
# Node may be too old to parse anything of ours. Source it with $root set to the package's folder.

NODE_RELEASE=24.24.0
# A distribution's npm finds its modules only under that distribution's Node.
NPM_RELEASE=11.21.3
LEAST_NODE=20.19.0
LEAST_NODE_FOR_ROS=20.20.2

node_folder=${UGV_NODE_FOLDER:-$root/.node}

# is_at_least PROGRAM VERSION
is_at_least() {
  [ -x "$1" ] && version=$("$1" --version 2>/dev/null) &&
    printf 'v%s\n%s\n' "$2" "$version" | sort --check=quiet --version-sort
}

# Sets $node. UGV_NODE comes first, since a service's PATH lacks a Node that came from nvm.
find_node() {
  for least in $LEAST_NODE_FOR_ROS $LEAST_NODE; do
    for node in "${UGV_NODE:-}" "$(command -v node)" "$node_folder/$NODE_RELEASE/bin/node"; do
      is_at_least "$node" $least && return
    done
  done
  return 1
}

# unpack PACKAGE@VERSION FOLDER [MEMBER...]
unpack() {
  package=$1 folder=$2
  shift 2
  # npm's own patience without a network is over a minute.
  npm pack --dry-run=false --fetch-retries=1 --fetch-retry-mintimeout=1000 "$package" &&
    mkdir -p "$folder" && tar -xzf ./*.tgz -C "$folder" --strip-components=1 "$@" && rm ./*.tgz
}

# fetch_node RELEASE sets $node, or else $obstacle. The folder appears only once it is whole.
fetch_node() {
  home=$node_folder/$1
  obstacle=
  if ! is_at_least "$home/bin/node" "$1"; then
    download_node "$1"
    [ -z "${partial:-}" ] || rm -rf "$partial"
  fi
  [ -z "$obstacle" ] && node=$home/bin/node
}

download_node() {
  obstacle='there is no npm'
  command -v npm >/dev/null || return
  # A 32-bit Raspberry Pi OS runs on a 64-bit kernel, so uname would mislead.
  arch=$(node -p process.arch)
  obstacle="there is none for $arch, so use a 64-bit system"
  [ "$arch" = x64 ] || [ "$arch" = arm64 ] || return
  obstacle="this user may not write to $node_folder"
  mkdir -p "$node_folder" 2>/dev/null && partial=$(mktemp -d "$home.XXXXXX" 2>/dev/null) || return

  echo "set-up: this is Node.js $(node --version); taking $1 from npm, into $home" >&2
  obstacle='npm could not fetch it, so check the network'
  (
    cd "$partial" &&
      unpack "node-linux-$arch@$1" . package/bin package/include package/LICENSE &&
      unpack "npm@$NPM_RELEASE" lib/node_modules/npm &&
      ln -s ../lib/node_modules/npm/bin/npm-cli.js bin/npm &&
      ln -s ../lib/node_modules/npm/bin/npx-cli.js bin/npx &&
      chmod 755 . bin/*
  ) >/dev/null 2>&1 || return
  obstacle='it does not run on this system, which needs glibc 2.28 or later'
  is_at_least "$partial/bin/node" "$1" || return
  obstacle=
  rm -rf "$home"
  mv "$partial" "$home"
}

give_up() {
  echo "set-up: Node.js $LEAST_NODE or later is needed, and could not be taken from npm ($obstacle)." \
    "To install one, run: sudo apt-get install npm && sudo npm install --global n && sudo n ${NODE_RELEASE%%.*}" >&2
  exit 1
}

# Puts a fitting Node first on PATH, for a set-up and all that it starts.
use_fitting_node() {
  if [ -n "${UGV_NODE_RELEASE:-}" ]; then
    fetch_node "$UGV_NODE_RELEASE" || give_up
    unset UGV_NODE_RELEASE
  elif ! find_node; then
    fetch_node $NODE_RELEASE || give_up
  elif [ "$least" != $LEAST_NODE_FOR_ROS ] && { [ -n "${ROS_DISTRO:-}" ] || [ -d /opt/ros ]; }; then
    # If this fails, the embedded transport still runs.
    fetch_node $NODE_RELEASE
  fi
  put_node_first
}

put_node_first() {
  [ "$node" != "$(command -v node)" ] || return 0
  PATH=${node%/*}:$PATH
  # The npm that started this names its own node-gyp there.
  unset npm_config_node_gyp
}
