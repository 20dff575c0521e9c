# shellcheck shell=bash
# Installs what ./run needs.

say() { echo "==> $*" >&2; }
die() {
  echo "run: $*" >&2
  exit 1
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "this needs root, and there is no sudo: $*"
  fi
}

# need_packages DEBIAN_PACKAGE...
need_packages() {
  if ! command -v apt-get >/dev/null; then
    say "This is not Debian or Ubuntu. If the next step fails, install the equivalents of: $*"
    return
  fi
  local package missing=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  # The texts come from packages too, so the lists are needed even with nothing to install.
  if ((${#missing[@]})) || ! compgen -G '/var/lib/apt/lists/*Packages*' >/dev/null; then
    say "Updating the package lists"
    as_root apt-get update -qq || say "Some lists could not be updated"
  fi
  ((${#missing[@]})) || return 0
  say "Installing ${missing[*]}"
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    "${missing[@]}" >/dev/null
}

need_python_tools() {
  cmp -s tests/requirements.txt build/venv/requirements.txt && return
  say "Installing the Python tools of tests/requirements.txt into build/venv"
  python3 -m venv build/venv
  build/venv/bin/pip install --quiet  -r tests/requirements.txt
  cp tests/requirements.txt build/venv/
}
