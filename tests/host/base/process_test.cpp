// What a process may do to the library: fork it, or refuse it threads.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <thread>

#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

/// Whether a child does this and ends normally, within a minute.
bool in_child(const std::function<bool()>& work) {
  (void)std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    std::exit(work() ? 0 : 1);  // NOLINT(concurrency-mt-unsafe): the exit handlers are tested
  }
  int status = -1;
  return waitpid(child, &status, 0) == child && status == 0;
}

class Process : public testing::Test {
 protected:
  void SetUp() override {
    if (scaled(1000) != 1000) GTEST_SKIP() << "sanitizers and emulators do not support this";
  }

  Random random{1};
  Text text = random_text(random, 17'000, 4);
  Numbers sa = naive_suffix_array(text);
  Index index = Index::build(text, walk_options(2));

  bool answers(const Index& asked, Backend backend = Backend::automatic) const {
    Numbers values = iota(sa.size());
    asked.sa(values, values, {4, backend});
    return values == sa;
  }
};

TEST_F(Process, ForkedChildrenAnswerAndBuild) {
  for (u64 fork = 0; fork < scaled_unless_slow(5000); ++fork) {
    ASSERT_TRUE(answers(index));
    const auto work = [&] {
      return fork % 50 == 0 ? answers(Index::build(text, walk_options(2)), Backend::thrust)
                            : answers(index);
    };
    ASSERT_TRUE(in_child(work)) << fork;
  }
}

TEST_F(Process, AForkMayComeWhileAnotherThreadSearches) {
  const std::jthread other([&](const std::stop_token& stop) {
    while (!stop.stop_requested()) (void)index.count("\1\2");
  });
  const u64 expected = index.count("\1");
  for (u64 fork = 0; fork < 300; ++fork)
    ASSERT_TRUE(in_child([&] { return index.count("\1") == expected; }));
}

TEST_F(Process, QueriesMayChangeWhileTheyAreAnswered) {
  for (const BuildOptions& options : {walk_options(4), sync_options(6), wavelet_options(4)}) {
    const Index small = Index::build(text, options);
    for (const Index& asked : {small, as_if_large(small)}) {
      Numbers queries(200'000), answers(queries.size());
      const std::jthread writer([&](const std::stop_token& stop) {
        for (u64 round = 0; !stop.stop_requested(); ++round) {
          for (u64 i = 0; i < queries.size(); ++i) {
            const std::array<u64, 5> kinds{i * 7919 % sa.size(), sa.size() - 1, i % sa.size(),
                                           i / 99, i % 9999 == 0 ? ~i : i * 7919 % sa.size()};
            std::atomic_ref(queries[i]).store(kinds[round % 5], std::memory_order_relaxed);
          }
        }
      });
      for (u64 round = 0; round < 60; ++round) {
        const std::string error = error_of([&] {
          round % 2 == 0 ? asked.sa(queries, answers, {1}) : asked.isa(queries, answers, {1});
          throw Error("answered");
        });
        ASSERT_TRUE(error == "answered" || error.find("out of range") != npos) << error;
      }
    }
    EXPECT_TRUE(answers_match(small, sa));
  }
}

TEST_F(Process, ThreadsThatCannotStartAreDoneWithout) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");  // a fresh process, which may use oneTBB
  const auto work = [&] {
    u64 pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    const rlimit room{pages * static_cast<u64>(getpagesize()) + (u64{100} << 20), RLIM_INFINITY};
    Numbers values = iota(sa.size());
    setrlimit(RLIMIT_AS, &room);
    index.sa(values, values, {500});
    _exit(values == sa ? 0 : 1);
  };
  EXPECT_EXIT(work(), testing::ExitedWithCode(0), "");
}

}  // namespace
}  // namespace sufsync::test
