# shellcheck shell=bash
# The tests under sanitizers, fuzzers and emulated CPUs. ./run sources this.

# checked_build FOLDER [CMAKE OPTIONS...]: quick to compile, and without CUDA.
checked_build() {
  build_in "$@" -DSUFSYNC_TESTS=ON -DSUFSYNC_CUDA=OFF -DCMAKE_UNITY_BUILD=ON \
    -DCMAKE_UNITY_BUILD_BATCH_SIZE=16 -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON \
    -DCMAKE_BUILD_TYPE=Checked -DCMAKE_CXX_FLAGS_CHECKED="-O1 -g1"
}

# shrunk_tests COMMAND...: the library's tests on smaller texts. There are more shares than cores,
# since some shares take far longer than others.
shrunk_tests() {
  local shares=$((5 * $(nproc) + 1))
  seq 0 $((shares - 1)) | xargs -P "$(nproc)" -I{} \
    env SUFSYNC_TEST_SHRINK=8 GTEST_TOTAL_SHARDS="$shares" GTEST_SHARD_INDEX={} "$@" --gtest_brief=1
}

test_search_sanitized() {
  say "Testing the search under AddressSanitizer and UBSan"
  cmake --build build/test --parallel "$(nproc)" --target sanitized_search
  # The runtime cannot start under the address randomization of newer kernels, which some containers
  # do not let a process turn off. Nor do all let it trace itself, to look for leaks.
  local start=(setarch -R)
  "${start[@]}" true 2>/dev/null || start=()
  ASAN_OPTIONS=detect_leaks=0 shrunk_tests "${start[@]}" build/test/sanitized_search \
    --gtest_filter='Search.*:Mems.*:Strands.*:Shares.*:Next.*:Score.*:Repeats.*:Sharing.*:Frequent.*:Shards.*:Mismatches.Equal*:Edits.*:Mutations.*/index'
}

test_sanitized() {
  say "Testing under AddressSanitizer and UBSan"
  checked_build address -DSUFSYNC_SANITIZE=address,undefined
  SUFSYNC_TEST_SHRINK=8 ctest --test-dir build/address --parallel "$(nproc)" --output-on-failure --progress
  SUFSYNC_BUILD=build/address build/venv/bin/pytest --quiet -m "not unsanitized" tests/cli
}

test_threads() {
  say "Testing under ThreadSanitizer"
  checked_build thread -DSUFSYNC_SANITIZE=thread -DSUFSYNC_CLI=OFF
  # Its runtime cannot start under the address randomization of newer kernels.
  setarch -R build/thread/sufsync_tests --gtest_filter='*ManyThreads*' --gtest_repeat=3 --gtest_brief=1
}

# Unpacks Debian's arm64 libraries into a folder, and leaves the system's packages alone.
arm_sysroot() {
  [[ -d $1/usr ]] && return
  mkdir -p "$1/lists/partial"
  local deb options=(-qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User=
    -o Dir::State::Lists="$1/lists" -o Dir::State::Status=/dev/null -o Dir::Cache="$1")
  apt-get "${options[@]}" update
  (cd "$1" && apt-get "${options[@]}" download libtbb{-dev,12,malloc2,bind-2-5} libxsimd-dev zlib1g-dev \
    libisal{-dev,2} liblzma{-dev,5} libzstd{-dev,1} libbz2-{dev,1.0} libsimdjson{-dev,14} \
    libedlib{-dev,1} libutf8proc{-dev,2})
  for deb in "$1"/*.deb; do dpkg-deb -x "$deb" "$1"; done
}

# test_avx512 [GTEST_PATTERN...]
# shellcheck disable=SC2120 # ./run passes the patterns.
test_avx512() {
  [[ $(uname -m) == x86_64 ]] || die "the guest runs this machine's build, so this machine must be x86-64"
  build_for_tests sufsync_guest_tests configure_in
  tests/avx512_guest.sh build/test/sufsync_guest_tests "$@"
}

test_other_cpus() {
  [[ $(uname -m) == x86_64 ]] || return 0
  need_packages qemu-user g++-aarch64-linux-gnu
  local cpu sysroot=$PWD/build/arm-sysroot
  for cpu in qemu64 Nehalem Haswell; do # SSE2 alone, no AVX, and AVX2 without AVX-512
    say "Testing on an emulated $cpu"
    shrunk_tests qemu-x86_64 -cpu "$cpu,check=off" build/test/sufsync_tests
  done
  test_avx512
  say "Testing on an emulated AArch64"
  arm_sysroot "$sysroot"
  checked_build arm -DSUFSYNC_CLI=OFF -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
    -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc \
    -DCMAKE_PREFIX_PATH="$sysroot/usr" -DZLIB_USE_STATIC_LIBS=ON
  shrunk_tests qemu-aarch64 -L /usr/aarch64-linux-gnu build/arm/sufsync_tests
}

test_other_compilers() {
  need_packages clang
  say "Testing with clang"
  checked_build clang -DCMAKE_CXX_COMPILER=clang++ -DSUFSYNC_WERROR=ON
  shrunk_tests build/clang/sufsync_tests
  if ! command -v micromamba >/dev/null; then
    say "There is no micromamba, so the current GCC, xsimd and oneTBB are not tested"
    return
  fi
  say "Testing with conda-forge's GCC, xsimd and oneTBB"
  local tools=$PWD/build/conda
  [[ -d $tools/conda-meta ]] || micromamba create -q -y -p "$tools" -c conda-forge gxx xsimd tbb-devel cccl \
    xxhash zlib isa-l liblzma-devel bzip2 zstd simdjson libutf8proc cli11 nlohmann_json gtest gmock
  # conda-forge has edlib for Python alone, so Debian's serves.
  ln -sf /usr/include/edlib.h "$tools/include"
  ln -sf "$(g++ -print-file-name=libedlib.a)" "$tools/lib"
  checked_build current -DCMAKE_CXX_COMPILER="$tools/bin/g++" -DCMAKE_PREFIX_PATH="$tools" -DSUFSYNC_DIVSUFSORT=OFF
  shrunk_tests build/current/sufsync_tests
  SUFSYNC_BUILD=build/current build/venv/bin/pytest --quiet -m "not unsanitized" tests/cli
}

# In a root that has Python and the C++ runtime, and none of the libraries that the build needs.
test_wheel_in_bare_root() {
  say "Testing the wheel in a bare root"
  local deb bare=$PWD/build/bare-root
  rm -rf "$bare"
  mkdir -p "$bare/debs/partial"
  apt-get -qq -y -o Dir::State::Status=/dev/null -o Dir::Cache::Archives="$bare/debs" -o APT::Sandbox::User= \
    -o Debug::NoLocking=1 install --download-only --no-install-recommends python3 libstdc++6 >/dev/null
  for deb in "$bare"/debs/*.deb; do dpkg-deb -x "$deb" "$bare"; done
  for deb in lib lib64; do [[ -e $bare/$deb ]] || ln -s "usr/$deb" "$bare/$deb"; done
  build/venv/bin/pip install --quiet --target "$bare/site" build/wheel/dist/*.whl
  as_root env PYTHONPATH=/site chroot "$bare" /usr/bin/python3 -B -c \
    'import sufsync; assert sufsync.Index.build(b"banana", threads=2).count("an") == 2'
  # The loader finds a program's own folder through /proc, which this root lacks.
  as_root env LD_ORIGIN_PATH=/site/sufsync chroot "$bare" /site/sufsync/sufsync --version
}

# In a root that has nothing but the kit, not even a C library.
test_gpu_kit_in_bare_root() {
  if ! grep -q queries.cuda.o build/test/build.ninja; then
    say "There is no nvcc, so the GPU kit is not made"
    return
  fi
  make_gpu_kit
  say "Testing the GPU kit in a bare root"
  local bare=$PWD/build/kit-root
  as_root rm -rf "$bare"
  mkdir -p "$bare"
  cp -r build/gpu-kit "$bare/moved"
  as_root chroot "$bare" /moved/check /out
  grep -q 'no GPU' "$bare/out/report.md"
}

# fuzz SECONDS: each target for so long. What fails is kept in build/fuzz.
fuzz() {
  local version
  need_packages clang
  version=$(clang++ -dumpversion)
  need_packages "libclang-rt-${version%%.*}-dev"
  checked_build fuzz -DCMAKE_CXX_COMPILER=clang++ -DSUFSYNC_CLI=OFF \
    -DSUFSYNC_SANITIZE=address,undefined,fuzzer-no-link
  # shellcheck disable=SC2016 # The inner shell expands these.
  printf '%s\n' index build sequences jsonl compression npy megatron dedup queries regions \
    manifest primers | xargs -P "$(nproc)" -I{} sh -c '
    cd build/fuzz && mkdir -p "corpus/$1" || exit
    # A decompressor reserves the window that its file names, of up to 4 GiB.
    [ "$1" = compression ] && most=4200 || most=256
    SUFSYNC_FUZZ=$1 ./fuzzer -max_total_time="$2" -timeout=20 -malloc_limit_mb=$most \
      -artifact_prefix="$1-" "corpus/$1" 2>"$1.log" || { tail -n 60 "$1.log"; exit 1; }
    echo "$1: $(tail -n 1 "$1.log")"' - {} "$1"
}
