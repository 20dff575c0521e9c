/// @file
/// Builds and searches a folder of shards on many machines. The Python package does that with Dask,
/// and a program may use any other way to send numbers. All machines must run the same release, and
/// see the same folder.
#pragma once

#include <sufsync/index.hpp>

namespace sufsync::cluster {

/// What a query asks of one shard. A program passes it on as it is.
struct Question {
  std::string job;                     ///< the name of the query
  std::uint64_t shard = 0;             ///< the shard's number in the folder
  const Patterns* patterns = nullptr;  ///< They are the same for all the questions of one call.
  std::vector<std::uint64_t> numbers;  ///< the query's other arguments
  QueryOptions how;                    ///< as the query got them
  bool is_sequence = false;            ///< whether the whole folder is of FASTA or FASTQ
  bool has_strands = false;            ///< whether the whole folder is of nucleotides
};

/// The answer of one shard.
using Reply = std::vector<std::uint64_t>;

/// Has each question answered, on any machine, and returns the replies in the same order.
using Ask = std::function<std::vector<Reply>(std::span<const Question> questions)>;

/// Opens a folder, given the text of its manifest.json. This process reads only the shards'
/// alphabets and records. Its searches and `extract` call `ask` on their own thread, and join the
/// replies. Its `repeats` and `verify` throw UsageError.
Index open(const std::filesystem::path& folder, std::string_view manifest, Ask ask);

/// Answers a question. `shard` is Index::open of that shard's file.
Reply answer(const Index& shard, const Question& question);

/// Makes these files of a folder its shards, by writing its manifest. Each is a saved Index, and
/// `options` are those that built them. `inputs` has the name that each input got, for a later
/// build to keep.
void commit(const std::filesystem::path& folder, std::span<const std::string> files,
            std::span<const InputPart> inputs, const BuildOptions& options);

}  // namespace sufsync::cluster
