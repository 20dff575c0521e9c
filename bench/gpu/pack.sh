#!/usr/bin/env bash
# Packs the GPU kit from a build's programs.   Usage: pack.sh BUILD HAPLOTYPES.fa.zst KIT
set -euo pipefail
shopt -s inherit_errexit

root=$(cd "$(dirname "$0")/../.." && pwd)
build=${1:?usage: pack.sh BUILD HAPLOTYPES.fa.zst KIT}
kit=${3:?usage: pack.sh BUILD HAPLOTYPES.fa.zst KIT}.part
rm -rf "$kit"
mkdir -p "$kit"/{bin,lib,libc,data}

strip -o "$kit/check" "$build/gpu_check"
for program in sufsync sufsync_tests gpu_race; do
  strip -o "$kit/bin/$program" "$build/$program"
  # Unlike a RUNPATH, an RPATH holds for the libraries' own libraries too.
  # shellcheck disable=SC2016 # The loader expands it.
  patchelf --force-rpath --set-rpath '$ORIGIN/../lib' "$kit/bin/$program"
done

# The C library goes apart, since it is used only where the machine's is too old.
ldd "$build"/{sufsync,sufsync_tests,gpu_race} | awk '$2 == "=>" { print $3 }' | sort -u | while read -r library; do
  case ${library##*/} in
    libc.so.*) cp -L "$library" "${library%/*}"/lib{m.so.6,dl.so.2,pthread.so.0,rt.so.1} "$kit/libc" ;; # NVIDIA's driver needs these too.
    libm.so.*) ;;
    libtbb.so.*) cp -L "$library" "${library%/*}/libtbbmalloc.so.2" "$kit/lib" ;; # oneTBB loads it later.
    *) cp -L "$library" "$kit/lib" ;;
  esac
done
cp -L "$(patchelf --print-interpreter "$build/gpu_race")" "$kit/libc/loader"

cp "$2" "$kit/data/haplotypes.fa.zst"
cp -r "$root/tests/saved" "$kit/data/saved"
{
  "$kit/check" --help
  echo
  echo "bin/sufsync is the command. data/haplotypes.fa.zst has haplotypes of the 1000 Genomes Project,"
  echo "made from the examples of SHAPEIT4 and vt."
} >"$kit/README.txt"

size=$(du --summarize --bytes "$kit" | cut -f 1)
((size <= 48 << 20)) || {
  echo "pack.sh: the kit takes $((size >> 20)) MiB, and the limit is 48; name fewer GPUs in CUDAARCHS" >&2
  exit 1
}
rm -rf "$3"
mv "$kit" "$3"
