#!/usr/bin/env bash
# Runs the kernels' tests on Bochs, which emulates AVX-512 (QEMU does not): with gathers, then without.
# Usage: tests/avx512_guest.sh TEST_BINARY [GTEST_PATTERN...], where the binary is sufsync_guest_tests.
# Patterns replace both lists below. The guest has one CPU, no disk and no network.
set -euo pipefail

# Bochs is over 100 times slower than the host, so these are quick tests that together call every routine of
# simd/interface/routines.hpp. Add one for each new routine. Every pattern must match a test.
in_both_modes=(
  Oracle.{RandomTextsOfEveryCodeWidth,OneLetter,TextsOfRuns,LongRuns,Batches,Ranges,CopiesWithEdits}'*/avx512'
  Search.{SmallTextsOfEverySize,LocateFindsEveryHitOfCommonPatterns,InABwtOfLongRuns} 'FastPaths.RandomDna*' 'Strands.*' 'Next.*'
  'PieceMap.*' 'Widths.*' PrefixQueries.WorkedExample Lcp.OfTokens
)
# These run once, in a process that times both ways to load, as a user's does. Loads tries both ways itself,
# and the others test scans, sorts and single queries, which never gather.
in_timed_mode=(
  'Loads.*' 'Oracle.TheFileDoesNotDependOnBackendOrThreads/avx512' 'SynchronizingSet.*' 'RepeatSorter.*'
  Index.AnswersOneQueryAtATime
)
# This test runs in every mode, and prints which routines its process uses.
witness=Dispatch.TheDefaultRoutinesAreOfTheWidestSet

shrink=${SUFSYNC_TEST_SHRINK:-64}
seconds_allowed=${SUFSYNC_GUEST_SECONDS:-1200}

modes=(gathers no-gathers timed)
declare -A setting=([gathers]=SUFSYNC_TEST_GATHERS=1 [no-gathers]=SUFSYNC_TEST_GATHERS=0 [timed]='')
declare -A routines=([gathers]='avx512 with gathers' [no-gathers]='avx512 without gathers'
  [timed]='avx512 with(out)? gathers')
declare -A filter

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=cmake/setup.sh
source "$root/cmake/setup.sh"
home=$root/build/avx512-guest
console=$home/console.log

# Unpacks the guest's kernel and shell. Installing them would change how the host boots.
fetch_system() {
  [[ -d $home/system ]] && return
  local kernel deb
  kernel=$(apt-cache depends linux-image-cloud-amd64 | awk '$1 == "Depends:" { print $2; exit }') || true
  [[ -n $kernel ]] || die "apt does not know Debian's linux-image-cloud-amd64, which the guest boots"
  say "Downloading $kernel and busybox-static"
  mkdir "$work/debs" "$work/system"
  (cd "$work/debs" && apt-get -qq -o APT::Sandbox::User= download "$kernel" busybox-static) ||
    die "the download failed; if the package lists are old, run apt-get update"
  for deb in "$work"/debs/*.deb; do dpkg-deb -x "$deb" "$work/debs/files"; done
  cp "$work"/debs/files/boot/vmlinuz-* "$work/system/linux"
  find "$work/debs/files" -type f -path '*/bin/busybox' -exec cp {} "$work/system" \;
  mv -T "$work/system" "$home/system"
}

# count_tests FILTER
count_tests() {
  "$binary" --gtest_list_tests --gtest_filter="$1" | grep -c '^  ' || true
}

# filter_of PATTERN...: joins them and the witness.
filter_of() {
  local pattern IFS=:
  set -- "$witness" "$@"
  for pattern; do
    [[ $pattern != *[-:]* ]] || die "$pattern: give each pattern as its own argument, without - or :"
    (($(count_tests "$pattern") > 0)) || die "no test of $binary matches $pattern"
  done
  echo "$*"
}

# Prints the guest's only program.
init_script() {
  local mode
  echo '#!/bin/busybox sh'
  echo '/bin/busybox --install -s /bin'
  echo 'mount -t proc proc /proc; mount -t sysfs sys /sys; mount -t devtmpfs dev /dev'
  for mode in "${modes[@]}"; do
    echo "echo 'Mode $mode begins'"
    echo "${setting[$mode]} SUFSYNC_TEST_SHRINK=$shrink tests --gtest_color=no --gtest_filter='${filter[$mode]}'"
    echo "echo \"Mode $mode ends with status \$?\""
  done
  echo 'sleep 1; poweroff -f' # The console must drain first.
}

# Makes $work/guest.iso.
pack_guest() {
  local files=$work/files iso=$work/iso
  mkdir -p "$files"/{bin,dev,proc,sys,tmp} "$iso"
  cp "$home/system/busybox" "$files/bin"
  strip -o "$files/bin/tests" "$binary" # The emulated drive is slow.
  ldd "$binary" | grep -o '/[^ ]*' | xargs cp --parents -t "$files"
  cp -r --parents "$root/tests/saved" "$files" # The binary knows this folder by its full path.
  init_script >"$files/init"
  chmod +x "$files/init"
  (cd "$files" && find . | cpio --quiet -o -H newc) >"$iso/initrd"
  cp "$home/system/linux" /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 "$iso"
  # Bochs 2.7 misreports the sizes of compacted register state, so clearcpuid turns off xsavec and xsaves.
  # After a panic the kernel resets the CPU by a triple fault, which ends Bochs.
  echo "default linux initrd=initrd console=ttyS0,115200 quiet mitigations=off cryptomgr.notests" \
    "clearcpuid=321,323 panic=-1 reboot=triple" >"$iso/isolinux.cfg"
  xorriso -report_about SORRY -as mkisofs -o "$work/guest.iso" -b isolinux.bin -no-emul-boot -boot-load-size 4 \
    -boot-info-table "$iso" 2>"$work/log" || die "xorriso failed: $(cat "$work/log")"
}

# Boots the guest, and waits until it powers off. What it prints goes to $console.
run_guest() {
  local status=0
  cd "$work"
  cat >bochsrc <<'RC'
megs: 1024
cpu: model=corei7_skylake_x, ips=200000000, reset_on_triple_fault=0
clock: sync=none
ata0-master: type=cdrom, path=guest.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=serial
display_library: term
speaker: enabled=0
sound: driver=dummy
log: /dev/null
panic: action=fatal
RC
  printf 'c\nq\n' >commands # Debian's Bochs starts in its debugger.
  touch serial
  # In the background, so that a signal ends this script at once, and clean_up ends Bochs.
  TERM=vt100 timeout --kill-after=2 "$seconds_allowed" bochs -q -f bochsrc -rc commands </dev/null >log 2>&1 &
  guest=$!
  wait "$guest" || status=$? # Bochs exits with 1 even after a clean power-off.
  guest=''
  tr -d '\r' <serial >"$console"
  if ((status == 124 || status == 137)); then
    tail "$console" >&2
    die "the guest was killed, or took more than $seconds_allowed seconds (SUFSYNC_GUEST_SECONDS)"
  fi
  grep -q '^Mode' "$console" || { tail log "$console" >&2 && die "the guest did not boot"; }
}

# check_mode MODE: ends the script unless every test of the mode ran on the right routines, and passed.
check_mode() {
  local count fault output=$work/$1.log
  count=$(count_tests "${filter[$1]}")
  sed -n "/^Mode $1 begins/,/^Mode $1 ends/p" "$console" >"$output"
  if ! grep -qx "Mode $1 ends with status 0" "$output"; then
    fault="the tests failed or did not end"
  elif ! grep -qxE "The default routines are ${routines[$1]}" "$output"; then
    fault="the routines were not ${routines[$1]}"
  elif ! grep -qxE "\[  PASSED  \] $count tests?\." "$output"; then
    fault="some of the $count tests did not run"
  else
    say "Mode $1: $count passed on $(sed -n 's/^The default routines are //p' "$output")"
    return
  fi
  grep -vE '^(\[ +OK \]|\[-+\]|$)' "$output" | tail -n 40 >&2 || true
  die "in mode $1, $fault. The guest's console is in $console"
}

clean_up() {
  [[ -z $guest ]] || kill "$guest" 2>/dev/null || true
  wait
  rm -rf "$work"
}

[[ -f ${1:-} && -x $1 ]] || die "usage: tests/avx512_guest.sh TEST_BINARY [GTEST_PATTERN...]"
binary=$(realpath "$1")
(($# == 1)) || in_both_modes=("${@:2}") in_timed_mode=()
filter[gathers]=$(filter_of "${in_both_modes[@]}")
filter[no-gathers]=${filter[gathers]}
filter[timed]=$(filter_of "${in_timed_mode[@]}")

need_packages bochs bochsbios vgabios bochs-term isolinux syslinux-common xorriso cpio binutils
mkdir -p "$home"
work=$(mktemp -d "$home/work-XXXXXX")
guest=''
trap clean_up EXIT
fetch_system
pack_guest
say "Testing on an emulated Skylake-X, which has AVX-512"
run_guest
for mode in "${modes[@]}"; do check_mode "$mode"; done
