#!/usr/bin/env bash
# Makes the benchmark texts from Debian's packages and PyPI's.   Usage: corpus.sh DIR [NAME...]
#
#   dna        236 MB  human chromosome X (part) and three other genomes   hardly repetitive
#   chrx        70 MB  human chromosome X (part), 3.8 M of it N            long one-letter runs
#   acgt       232 MB  the A, C, G and T of dna
#   english     40 MB  the GCIDE dictionary                                natural language
#   source     268 MB  Linux 6.1 C files                                   code, wide alphabet
#   protein      9 MB  UniProt sequences                                   about 20 letters
#   releases   244 MB  the Python files of SQLAlchemy 2.0.0 to 2.0.31      repetitive, real, pinned
#   pangenome  256 MB  64 simulated haplotypes of 4 Mb of chrx             repetitive, simulated
#   cohort     256 MB  1,024 simulated haplotypes of 250 kb of chrx        very repetitive, simulated
#   aligned     40 MB  aligned 16S rRNA genes, mostly gap characters       about half periodic
#   tokens      63 M   english and 100 MB of source as GPT-2 ids, u16      50,000 letters
#   tiny       0.5 MB  8 copies of a piece of chrx                         its index fits in cache
#   haplotypes-COUNT-LENGTH   as pangenome, with other numbers
set -euo pipefail
shopt -s inherit_errexit

mkdir -p "${1:?usage: corpus.sh DIR [NAME...]}"
cd "$1"
shift

die() {
  echo "corpus.sh: $1" >&2
  exit 1
}

unpack() { # Prints the folder that holds the package's files.
  if [[ ! -d debs/$1 ]]; then
    mkdir -p debs
    (cd debs && apt-get download -qq "$1" 2>/dev/null) >&2 || die "cannot download $1 (run apt-get update?)"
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
make_acgt() {
  text dna
  tr -cd ACGT <dna.txt
}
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

in_venv() {
  [[ -x venv/bin/pip ]] || python3 -m venv venv >&2
  PIP_DISABLE_PIP_VERSION_CHECK=1 venv/bin/python "$@"
}

make_releases() {
  local version
  for version in 2.0.{0..31}; do
    # pip warns of a release that was withdrawn, which is as good a text as the others.
    compgen -G "wheels/sqlalchemy/$version/*.whl" >/dev/null ||
      in_venv -m pip download -qq --no-deps --only-binary :all: --platform any --python-version 3.11 \
        -d "wheels/sqlalchemy/$version" "sqlalchemy==$version" >&2
    python3 - "wheels/sqlalchemy/$version"/*.whl <<'PY'
import sys, zipfile
with zipfile.ZipFile(sys.argv[1]) as wheel:
    for name in sorted(wheel.namelist()):
        if name.endswith(".py"):
            sys.stdout.buffer.write(wheel.read(name))
PY
  done
}

make_tokens() {
  text english
  text source
  in_venv -m pip install -q numpy 'tokenizers<1' >&2
  in_venv - <<'PY'
import sys, numpy, tokenizers
gpt2 = tokenizers.Tokenizer.from_pretrained("openai-community/gpt2")
text = (open("english.txt", "rb").read() + open("source.txt", "rb").read(100_000_000)).decode(errors="replace")
for at in range(0, len(text), 1 << 22):
    pieces = [text[k : k + 4096] for k in range(at, min(at + (1 << 22), len(text)), 4096)]
    for piece in gpt2.encode_batch(pieces):
        sys.stdout.buffer.write(numpy.array(piece.ids, "<u2").tobytes())
PY
}

# Each haplotype copies an earlier one and takes one substitution or short indel per 10,000 letters,
# which gives 64 of them about as many variant sites as 64 human haplotypes have.
make_haplotypes() { # COUNT LENGTH
  text chrx
  python3 - "$@" <<'PY'
import random, sys
rng = random.Random(1)
count, length = map(int, sys.argv[1:])
haplotypes = [open("chrx.txt", "rb").read()[20_000_000:][:length]]
while len(haplotypes) < count:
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

make_pangenome() { make_haplotypes 64 4000000; }
make_cohort() { make_haplotypes 1024 250000; }

text() {
  [[ -s $1.txt ]] && return
  local words
  IFS=- read -ra words <<<"$1"
  declare -F "make_${words[0]}" >/dev/null || die "no text named $1"
  "make_${words[0]}" "${words[@]:1}" >"$1.part"
  [[ -s $1.part ]] || die "$1 came out empty"
  mv "$1.part" "$1.txt"
}

(($#)) || set -- chrx dna english protein aligned pangenome cohort releases source tokens
for name; do
  text "$name"
  echo "$name.txt $(stat -c %s "$name.txt")"
done
