# shellcheck shell=bash
# Sourced by ./dev and the scripts: finds or installs ROS 2, and builds on it.

fail() {
    echo "dev: $*" >&2
    exit 1
}

digest() { sha256sum | cut -c1-16; }

# CMake, rosidl and search paths cannot carry every character, so a folder with an
# unusual name is reached through a link with a plain one.
plain_path() {
    local LC_ALL=C links=/tmp/leader_selection-$UID link
    if [[ $1 =~ ^[A-Za-z0-9/._-]+$ ]]; then
        echo "$1"
        return
    fi
    [[ -d $links ]] || mkdir -m 700 "$links" || true
    [[ -O $links && ! -L $links ]] || fail "$links belongs to another user"
    link=$links/$(digest <<<"$1")
    [[ $link -ef $1 ]] || ln -sfn "$1" "$link"
    echo "$link"
}

# prepend VARIABLE FOLDER: a second call changes nothing, or cargo would rebuild r2r.
prepend() {
    [[ :${!1-}: == *":$2:"* ]] || export "$1=$2${!1:+:${!1}}"
}

# once FOLDER KEY COMMAND...: has COMMAND fill FOLDER, unless it finished doing so for KEY.
# The stamp comes last, so whatever was interrupted starts again from nothing.
once() {
    local folder=$1 key=$2
    shift 2
    (
        flock 9
        [[ -f $folder/.complete && $(<"$folder/.complete") == "$key" ]] && exit
        rm -f "$folder/.complete"
        rm -rf "$folder"
        "$@"
        echo "$key" >"$folder/.complete"
    ) 9>"$state/lock"
}

use_prefix() {
    prepend AMENT_PREFIX_PATH "$1"
    prepend CMAKE_PREFIX_PATH "$1"
    prepend LD_LIBRARY_PATH "$1/lib"
}

use_wheels() {
    local prefix=$state/ros libraries key
    key=$({
        echo "$prefix"
        python3 --version
        cat "$root"/scripts/{install-wheels,requirements-ros.txt}
    } | digest)
    once "$prefix" "$key" "$root/scripts/install-wheels" "$prefix"
    for libraries in "$prefix"/lib/python3*/site-packages/ros_*.libs; do
        prepend LD_LIBRARY_PATH "$libraries"
    done
    use_prefix "$prefix"
    prepend PATH "$prefix/bin"
    # Without the last, the wheels restart every Python process to set the library path.
    export ROS_DISTRO=jazzy _ROS_WHEELS_BOOTSTRAP_COMPLETE=1
}

lacks_package() {
    local prefixes folder
    IFS=: read -ra prefixes <<<"$AMENT_PREFIX_PATH"
    for folder in "${prefixes[@]}"; do
        [[ ! -e $folder/share/ament_index/resource_index/packages/$1 ]] || return 1
    done
}

# r2r would say so only after minutes of building.
require_supported_distribution() {
    local supported=$root/scripts/ros-distributions.txt
    grep -qxF -- "$ROS_DISTRO" "$supported" ||
        fail "the nodes cannot be built for ROS 2 $ROS_DISTRO. Source one of: $(xargs <"$supported")." \
            "With none sourced, ./dev installs its own."
}

# r2r caches its bindings by the prefix paths. Naming the prefix after the definitions
# therefore makes cargo follow a changed message.
use_messages() {
    local key
    key=$({
        echo "$AMENT_PREFIX_PATH" "$root"/msg/*.msg | sed "s|$root/msg/||g"
        sed 's/ *#.*//; /^$/d' "$root"/msg/*.msg
    } | digest)
    messages=$state/messages-$key
    once "$messages" "$key" "$root/scripts/build-messages" "$root" "$messages"
    use_prefix "$messages"
    prepend PYTHONPATH "$messages/python"
}

# Inside `./dev exec bash`, the messages of the outer call may be out of date.
forget_messages() {
    local variable
    for variable in AMENT_PREFIX_PATH CMAKE_PREFIX_PATH LD_LIBRARY_PATH PYTHONPATH; do
        [[ ${!variable-} == *"$state/messages-"* ]] || continue
        export "$variable=$(tr : '\n' <<<"${!variable}" | grep -vF "$state/messages-" | paste -sd:)"
    done
}

# ROS without this package.
enter_underlay() {
    forget_messages
    if [[ -n ${ROS_DISTRO-} && -n ${AMENT_PREFIX_PATH-} && $AMENT_PREFIX_PATH != "$state/ros" ]]; then
        require_supported_distribution
        "$root/scripts/install-system-packages" sourced
    else
        "$root/scripts/install-system-packages" wheels
        use_wheels
    fi
}

enter_ros() {
    enter_underlay
    use_messages
    prepend PYTHONPATH "$root/client"
}

# python_tools NAME: installs scripts/requirements-NAME.txt in .dev/NAME.
python_tools() {
    local folder=$state/$1 pinned=$root/scripts/requirements-$1.txt
    once "$folder" "$(cat - "$pinned" <<<"$folder" | digest)" install_pinned "$folder" "$pinned"
}

install_pinned() {
    python3 -m venv "$1"
    PYTHONPATH='' "$1/bin/pip" install --quiet --disable-pip-version-check --require-hashes \
        --requirement "$2"
}

build_package() {
    (cd "$root" && cargo build --locked --release --features ros --bins --examples)
    prepend PATH "$CARGO_TARGET_DIR/release/examples"
    prepend PATH "$CARGO_TARGET_DIR/release"
    prepend PYTHONPATH "$root/launch"
    link_package
}

# Puts the nodes, launch files and settings where `ros2 run` and `ros2 launch` look.
link_package() (
    flock 9
    share=$messages/share/leader_selection
    ln -sfn "$CARGO_TARGET_DIR/release" "$messages/lib/leader_selection"
    # File by file, because `ros2 launch` does not enter a linked folder.
    for folder in "$root"/{config,gazebo,launch}; do
        [[ ! -d $folder ]] || cp --recursive --symbolic-link --force "$folder" "$share"
    done
    find "$share" -xtype l -delete
) 9>"$state/lock"

root=$(plain_path "$(readlink -f "$(dirname "${BASH_SOURCE[0]}")/..")")
mkdir -p "$root/.dev"
state=$(plain_path "$(readlink -f "$root/.dev")")
CARGO_TARGET_DIR=$(realpath -ms "${CARGO_TARGET_DIR:-$root/target}")
export CARGO_TARGET_DIR
# rustup puts cargo on the path of login shells only.
command -v cargo >/dev/null || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
command -v cargo >/dev/null || fail "cargo was not found. Install Rust from https://rustup.rs"
