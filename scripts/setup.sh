# Installs what is missing on Debian or Ubuntu, and says so first. The other scripts source this.

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Each argument is a package, or PROGRAM:PACKAGE where a program already on PATH will do.
need_packages() {
  local wanted missing=()
  for wanted in "$@"; do
    if [[ $wanted == *:* ]] && command -v "${wanted%:*}" >/dev/null; then continue; fi
    dpkg-query -Wf '${Status}' "${wanted#*:}" 2>/dev/null | grep -q 'ok installed' ||
      missing+=("${wanted#*:}")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if ! command -v apt-get >/dev/null; then
    echo "error: this system has no apt-get; install these yourself: ${missing[*]}" >&2
    exit 3
  fi
  echo "Installing with apt-get: ${missing[*]}" >&2
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

has_rust() {
  local needed found
  needed=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
  found=$(cargo --version 2>/dev/null | cut -d' ' -f2) || return 1
  printf '%s\n' "$needed" "$found" | sort -C -V
}

need_rust() {
  need_packages cc:build-essential
  has_rust && return
  PATH="${CARGO_HOME:-$HOME/.cargo}/bin:$PATH"
  has_rust && return
  echo "Installing stable Rust with rustup, in your home folder" >&2
  if ! command -v rustup >/dev/null; then
    need_packages curl:curl ca-certificates
    curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --default-toolchain none
  fi
  rustup toolchain install stable
  export RUSTUP_TOOLCHAIN=stable
}

need_ice40_flow() {
  need_packages yosys:yosys nextpnr-ice40:nextpnr-ice40 icepack:fpga-icestorm
}

need_python_tools() {
  local venv=$PWD/target/venv wanted
  python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
  wanted=$(cat scripts/requirements.txt examples/*/requirements.txt; echo "$venv")
  if [ "$wanted" != "$(cat "$venv/installed" 2>/dev/null)" ]; then
    echo "Installing with pip, in target/venv: the packages in scripts/requirements.txt" >&2
    python3 -m venv --clear "$venv"
    "$venv/bin/python3" -m pip install --quiet --disable-pip-version-check --no-compile \
      -r scripts/requirements.txt
    echo "$wanted" >"$venv/installed"
  fi
  PATH="$venv/bin:$PATH"
}
