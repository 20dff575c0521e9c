#!/usr/bin/env bash
# Makes the benchmark texts from Debian's packages and PyPI's.   Usage: corpus.sh DIR [NAME...]
#
#   dna        236 MB  human chromosome X (part) and three other genomes   hardly repetitive
#   chrx        70 MB  human chromosome X (part), 3.8 M of it N            long one-letter runs
#   acgt       232 MB  the A, C, G and T of dna
#   english     40 MB  the GCIDE dictionary                                natural language
#   source     268 MB  Linux 6.1 C files                                   code, wide alphabet
#   linux.tar.xz       the whole tree of those, 1.3 GB unpacked            for shards
#   protein      9 MB  UniProt sequences                                   about 20 letters
#   releases   244 MB  the Python files of SQLAlchemy 2.0.0 to 2.0.31      repetitive, real, pinned
#   humans.fa  192 MB  64 real haplotypes of 3 Mb of chromosome 20         repetitive, real
#   humans     192 MB  their letters, joined                               for peers that take no FASTA
#   panel.fa   1.8 GB  all 600 of them                                     very repetitive, real
#   panel.fa.zst       the same, compressed                                for the GPU kit
#   bacterium.fa 5 MB  the genome of Klebsiella pneumoniae 1084     one record
#   kp1.fa to kp4.fa   four genomes of Klebsiella, 5.4 to 5.7 MB each      with their plasmids
#   card.fa    2.5 MB  the resistance genes of CARD 3.1.13                 as Kleborate has them
#   aligned     40 MB  aligned 16S rRNA genes, mostly gap characters       about half periodic
#   tokens      63 M   english and 100 MB of source as GPT-2 ids, u16      50,000 letters
#   tiny       0.5 MB  8 copies of a stretch of chrx                       its index fits in cache
set -euo pipefail
shopt -s inherit_errexit

here=$(cd "$(dirname "$0")" && pwd)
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

make_bacterium.fa() {
  echo '>Kp1084'
  xzcat "$(find "$(unpack kleborate-examples)" -name Klebs_Kp1084.fna.xz)" | letters
  echo
}

klebsiella() { xzcat "$(find "$(unpack kleborate-examples)" -name '*.fna.xz' | LC_ALL=C sort | sed -n "$1p")"; }
make_kp1.fa() { klebsiella 1; }
make_kp2.fa() { klebsiella 2; }
make_kp3.fa() { klebsiella 3; }
make_kp4.fa() { klebsiella 4; }

make_card.fa() { cat "$(find "$(unpack kleborate)" -name 'CARD_v*.fasta')"; }

make_tiny() {
  text chrx
  for _ in {1..8}; do dd if=chrx.txt bs=64K skip=320 count=1 status=none; done
}

make_linux.tar.xz() { cat "$(unpack linux-source-6.1)/usr/src/linux-source-6.1.tar.xz"; }
make_source() {
  text linux.tar.xz
  head -c $((256 << 20)) < <(tar -xOf linux.tar.xz --wildcards '*.c' 2>/dev/null)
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

# The haplotypes of the 1000 Genomes Project, as the examples of SHAPEIT4 have them.
haplotypes() { # COUNT
  python3 -B "$here/haplotypes.py" "$(unpack vt-examples)/usr/share/doc/vt/examples/ref/20.fa.gz" \
    "$(unpack shapeit4-example)/usr/share/doc/shapeit4/examples/test/reference.vcf.gz" "$1" 3000000
}

make_humans.fa() { haplotypes 64; }
make_panel.fa() { haplotypes 600; }
make_panel.fa.zst() { haplotypes 600 | zstd -q -3 --long=27; }
make_humans() {
  text humans.fa
  letters humans.fa
}

file_of() { [[ $1 == *.* ]] && echo "$1" || echo "$1.txt"; }

text() {
  [[ -s $(file_of "$1") ]] && return
  declare -F "make_$1" >/dev/null || die "no text named $1"
  "make_$1" >"$1.part"
  [[ -s $1.part ]] || die "$1 came out empty"
  mv "$1.part" "$(file_of "$1")"
}

(($#)) || set -- chrx dna english protein aligned humans releases source tokens
for name; do
  text "$name"
  stat -c '%n %s' "$(file_of "$name")"
done
