#!/usr/bin/env bash
# Makes the benchmark texts from Debian's packages.   Usage: corpus.sh DIR [NAME...]
#
#   dna        236 MB  human chromosome X (part) and three other genomes   hardly repetitive
#   chrx        70 MB  human chromosome X (part), 3.8 M of it N            long one-letter runs
#   english     40 MB  the GCIDE dictionary                                natural language
#   source     268 MB  Linux 6.1 C files                                   code, wide alphabet
#   protein      9 MB  UniProt sequences                                   about 20 letters
#   versions  ~160 MB  include/linux of every Linux 6.1 header package     repetitive, real
#   pangenome  256 MB  64 simulated haplotypes of 4 Mb of chrx             repetitive, simulated
#   aligned     40 MB  aligned 16S rRNA genes, mostly gap characters       about half periodic
#   tiny       0.5 MB  8 copies of a piece of chrx                         its index fits in cache
#   headers    ~40 MB  the start of `versions`, from any kernel series     repetitive, for the demo
set -euo pipefail
shopt -s inherit_errexit

mkdir -p "${1:?usage: corpus.sh DIR [NAME...]}"
cd "$1"
shift

download() {
  mkdir -p debs
  (cd debs && apt-get download -qq "$@" 2>/dev/null) >&2 && return
  echo "corpus.sh: cannot download $* (run apt-get update?)" >&2
  exit 1
}

unpack() { # Prints the folder that holds the package's files.
  if [[ ! -d debs/$1 ]]; then
    download "$1"
    dpkg-deb -x "debs/$1"_*.deb "debs/$1.part"
    mv "debs/$1.part" "debs/$1"
    rm "debs/$1"_*.deb
  fi
  echo "debs/$1"
}

letters() { zcat -f "$@" | grep -v '^>' | tr -d '\r\n' | tr '[:lower:]' '[:upper:]'; }
smalt() { echo "$(unpack smalt-examples)/usr/share/doc/smalt/test/data"; }

make_chrx() { letters "$(smalt)/hs37chrXtrunc.fa.gz"; }
make_dna() { letters "$(smalt)"/{hs37chrXtrunc,contigs,genome_1,cigar_ref}.fa.gz; }
make_english() { zcat "$(unpack dict-gcide)/usr/share/dictd/gcide.dict.dz"; }
make_protein() { letters "$(find "$(unpack mmseqs2-examples)" -name DB.fasta.gz)"; }
make_aligned() { letters "$(find "$(unpack microbiomeutil-data)" -name 'rRNA16S.gold.NAST_ALIGNED.fasta*')"; }

make_tiny() {
  text chrx
  for _ in {1..8}; do dd if=chrx.txt bs=64K skip=320 count=1 status=none; done
}

make_source() {
  local archive
  archive=$(unpack linux-source-6.1)/usr/src/linux-source-6.1.tar.xz
  head -c $((256 << 20)) < <(tar -xOf "$archive" --wildcards '*.c' 2>/dev/null)
}

make_versions() {
  local package
  for package in $(apt-cache search '^linux-headers-6\.1\.0-[0-9]+-common$' | cut -d' ' -f1 | sort -V); do
    find "$(unpack "$package")"/usr/src/*/include/linux -type f -print0 | LC_ALL=C sort -z | xargs -0 cat
  done
}

# Debian calls the shared headers linux-headers-VERSION-common, and Ubuntu linux-headers-VERSION.
make_headers() {
  local package packages
  mapfile -t packages < <(apt-cache pkgnames linux-headers- |
    grep -E '^linux-headers-([0-9].*-common|[0-9.]+-[0-9]+)$' | sort -V | tail -n 8)
  ((${#packages[@]})) || return 0
  download "${packages[@]}"
  for package in "${packages[@]}"; do
    head -c 5000000 < <(dpkg-deb --fsys-tarfile "debs/$package"_*.deb 2>/dev/null |
      tar -xO --wildcards '*/include/linux/*' 2>/dev/null)
    rm "debs/$package"_*.deb
  done
}

# Each haplotype copies an earlier one and takes one substitution or short indel per 10,000 letters,
# which gives about as many variant sites as 64 human haplotypes have.
make_pangenome() {
  text chrx
  python3 - <<'PY'
import random, sys
rng = random.Random(1)
haplotypes = [open("chrx.txt", "rb").read()[20_000_000:24_000_000]]
while len(haplotypes) < 64:
    child = bytearray(rng.choice(haplotypes))
    for at in sorted(rng.sample(range(len(child) - 8), len(child) // 10_000), reverse=True):
        kind = rng.random()
        if kind < 0.9:
            child[at] = rng.choice(b"ACGT")
        elif kind < 0.95:
            del child[at : at + rng.randint(1, 8)]
        else:
            child[at:at] = bytes(rng.choices(b"ACGT", k=rng.randint(1, 8)))
    haplotypes.append(bytes(child))
sys.stdout.buffer.writelines(haplotypes)
PY
}

text() {
  [[ -s $1.txt ]] && return
  "make_$1" >"$1.part"
  [[ -s $1.part ]] || { echo "corpus.sh: $1 came out empty" >&2; exit 1; }
  mv "$1.part" "$1.txt"
}

(($#)) || set -- chrx dna english protein aligned pangenome versions source
for name; do
  declare -F "make_$name" >/dev/null || { echo "corpus.sh: no text named $name" >&2; exit 2; }
  text "$name"
  echo "$name.txt $(stat -c %s "$name.txt")"
done
