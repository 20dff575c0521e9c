# shellcheck shell=bash
# Builds a wheel that needs none of the project's libraries. ./run sources this.

# The packages whose code is compiled into the module and the command.
header_packages=(libxsimd-dev libxxhash-dev libthrust-dev libcli11-dev nlohmann-json3-dev)

# add_notices FOLDER: of an unpacked wheel. Debian's notices point to whole licences that it keeps apart.
add_notices() {
  local library package notices packages=("${header_packages[@]}")
  notices=$(echo "$1"/*.dist-info)/licenses
  mkdir -p "$notices"
  for library in "$1"/sufsync.libs/*; do
    library=$(basename "$library" | sed -E 's/-[0-9a-f]{8}\.so/.so/')
    package=$(dpkg-query --search "*/$library" | head -n 1) || die "no package has $library, so its notice is unknown"
    packages+=("${package%%:*}")
  done
  for package in "${packages[@]}"; do
    cp "/usr/share/doc/$package/copyright" "$notices/$package.txt" ||
      die "the notice of $package is not installed, and the wheel must hold it"
  done
  cp build/venv/lib/python*/site-packages/pybind11-*.dist-info/LICENSE "$notices/pybind11.txt"
  grep -oh '/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]' "$notices"/*.txt | sort -u |
    xargs -r cp -t "$notices"
}

# build_wheel [PIP OPTIONS...]: into build/wheel/dist. auditwheel gives each library a name of its
# own, so that ours never stands in for another package's.
build_wheel() {
  say "Building the wheel"
  local work=build/wheel/repair
  rm -rf build/wheel/dist "$work"
  mkdir -p build/wheel/dist
  build/venv/bin/pip wheel --quiet --no-deps --wheel-dir "$work/plain" \
    --config-settings=build-dir=build/wheel "$@" .
  build/venv/bin/auditwheel repair --wheel-dir "$work/repaired" "$work"/plain/*.whl 2>"$work/log" ||
    die "auditwheel failed: $(tail -n 5 "$work/log")"
  build/venv/bin/wheel unpack --dest "$work/unpacked" "$work"/repaired/*.whl >/dev/null
  add_notices "$work"/unpacked/*
  build/venv/bin/wheel pack --dest-dir build/wheel/dist "$work"/unpacked/* >/dev/null
}
