#include "host/access/shards.hpp"

#include "host/base/message.hpp"

namespace sufsync {
namespace detail {
namespace {

constinit const ShardJob* last_job = nullptr;

const ShardJob& job_named(std::string_view name) {
  for (const ShardJob* job = last_job; job != nullptr; job = job->next) {
    if (job->name == name) return *job;
  }
  throw Error("a shard was asked for " + detail::quoted(name) +
              ", which this program does not have");
}

}  // namespace

ShardJob::ShardJob(const char* job_name, Answer job_answer) noexcept
    : name(job_name), answer(job_answer), next(std::exchange(last_job, this)) {}

std::vector<Question> questions_for(const IndexData& index, const ShardJob& job,
                                    const Patterns& patterns, const QueryOptions& how,
                                    const std::vector<u64>& numbers) {
  std::vector<Question> questions(index.folder->size());
  for (u64 shard = 0; shard < questions.size(); ++shard)
    questions[shard] = {job.name,
                        shard,
                        &patterns,
                        numbers,
                        how,
                        index.view.origin.is_sequence,
                        index.strands().exist()};
  return questions;
}

void ask_shards(const IndexData& index, std::span<const Question> questions,
                const std::function<void(u64, std::span<const u64>)>& receive) {
  const Folder& folder = *index.folder;
  if (folder.cluster()) {
    const std::vector<cluster::Reply> replies = folder.cluster()(questions);
    if (replies.size() != questions.size())
      throw UsageError("the cluster did not answer each question");
    for (u64 i = 0; i < replies.size(); ++i) receive(questions[i].shard, replies[i]);
    return;
  }
  for (const Question& question : questions) {
    folder.visit(
        question.shard, question.patterns->total_symbols() + question.numbers.size(),
        [&](const Index& shard) {
          job_named(question.job).answer(shard, question, [&](std::span<const u64> numbers) {
            receive(question.shard, numbers);
          });
        });
  }
}

ShardRows::ShardRows(const IndexData& index, std::span<const Question> questions)
    : spool_(index.memory.working / 4) {
  std::vector<u64> sizes(index.folder->size());
  ask_shards(index, questions, [&](u64 shard, std::span<const u64> numbers) {
    spool_.append(numbers);
    sizes[shard] += numbers.size();
  });
  const u64 buffer = min_of(index.memory.working / 4 / sizes.size(), u64{1} << 17);
  for (u64 begin = 0; const u64 size : sizes) {
    readers_.emplace_back(spool_, begin, begin + size, buffer);
    begin += size;
  }
}

}  // namespace detail

cluster::Reply cluster::answer(const Index& shard, const Question& question) {
  const detail::IndexData& own = shard.data();
  own.require_file("a question");
  Index asked = shard;
  if (own.view.origin.is_sequence != question.is_sequence ||
      own.strands().exist() != question.has_strands) {
    const auto told = detail::IndexData::borrowed_from(detail::shared_data(shard));
    told->view.origin.is_sequence = question.is_sequence;
    told->has_strands = question.has_strands;
    asked = Index(told);
  }
  Reply reply;
  detail::job_named(question.job)
      .answer(asked, question, [&](std::span<const std::uint64_t> numbers) {
        reply.insert(reply.end(), numbers.begin(), numbers.end());
      });
  return reply;
}

}  // namespace sufsync
