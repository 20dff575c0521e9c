#include "host/construct/folder_writer.hpp"

#include <charconv>
#include <set>

#include "host/base/checksum.hpp"
#include "host/base/fast_paths.hpp"
#include "host/base/message.hpp"
#include "host/construct/as_built.hpp"
#include "host/index/contents.hpp"
#include "host/index/folder.hpp"

namespace sufsync {
namespace detail {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> names_in(const fs::path& folder) {
  std::vector<std::string> names;
  std::error_code failure;
  for (fs::directory_iterator entry(folder, failure), end; !failure && entry != end;
       entry.increment(failure))
    names.push_back(entry->path().filename());
  if (failure) throw Error(shown(folder) + ": cannot list: " + failure.message());
  return names;
}

/// Returns the three numbers of a file that FolderWriter has named.
std::optional<std::array<u64, 3>> numbers_of(std::string_view name) {
  std::array<u64, 3> numbers{};
  for (u64 i = 0; i < numbers.size(); ++i) {
    const auto [stop, failure] =
        std::from_chars(name.data(), name.data() + name.size(), numbers[i], i == 2 ? 16 : 10);
    name.remove_prefix(static_cast<u64>(stop - name.data()));
    if (failure != std::errc() || (i == 2 ? name != ".sfx" : !name.starts_with('-')))
      return std::nullopt;
    name.remove_prefix(1);
  }
  return numbers;
}

/// Memory does not change a shard once its records are chosen.
u64 hash_of(const PackedText& text, BuildOptions flags) {
  flags.memory = 0;
  const Origin& origin = text.origin;
  std::string facts = flags_text(flags) + origin.rules.field + '\n' + origin.rules.name_field;
  for (const u64 number :
       {u64{newest_version}, text.view.size, text.symbol_bytes, static_cast<u64>(origin.found),
        static_cast<u64>(origin.rules.format), u64{origin.is_sequence}, u64{origin.is_utf8}})
    facts += hexadecimal(number);
  u64 hash = hash_of_bytes(as_bytes(facts), text.checksum());
  const auto add = [&](auto items) {
    hash = hash_of_bytes({reinterpret_cast<const u8*>(items.data()), items.size_bytes()}, hash);
  };
  const Records& records = text.records;
  add(records.starts.span());
  add(records.name_ends.span());
  add(records.names.span());
  for (const RecordFile& file : records.files)
    add(as_bytes(hexadecimal(2 * file.first_record + u64{file.is_prefix}) + file.name));
  return hash;
}

Manifest::Summary summary_of(const IndexData& whole, BuildOptions flags) {
  return {std::move(flags),
          whole.view.text.sigma == 0 ? std::nullopt : std::optional(whole.view.content()),
          file_names(whole, ""), has_no_record(whole) ? 0 : whole.records.count(),
          whole.view.origin.found == Format::jsonl};
}

void write_manifest(const fs::path& folder, const Manifest& manifest) {
  OutputFile file(folder / manifest_name);
  file.write(manifest_text(manifest));
  file.commit();
}

}  // namespace

Manifest manifest_with_summary(const fs::path& folder) {
  Manifest manifest = parse_manifest(read_manifest(folder), folder);
  if (manifest.summary) return manifest;
  const Index index = Folder::open(folder, manifest, {.map = true, .checksums = false});
  manifest.summary = summary_of(index.data(), flags_of(index.data()));
  return manifest;
}

FolderWriter::FolderWriter(fs::path folder, const BuildOptions& options)
    : path_(std::move(folder)), is_new_(true) {
  std::error_code failure;
  if (exists(path_, failure) && !is_directory(path_, failure))
    throw Error(shown(path_) + ": it is a file, and shards go to a folder");
  has_made_folder_ = create_directories(path_, failure);
  if (failure) throw Error(shown(path_) + ": cannot make the folder: " + failure.message());
  const auto is_foreign = [](const std::string& name) {
    return !is_shard_name(name) && !name.starts_with('.') && name != "lost+found";
  };
  if (!options.force && !is_folder_of_shards(path_) &&
      std::ranges::any_of(names_in(path_), is_foreign)) {
    throw Error(shown(path_) + ": the folder has other files, and is not a sufsync index; " +
                option_name("force") + " writes the shards there");
  }
  lock_ = std::make_unique<PathLock>(path_, options.notice, options.progress);
  manifest_.summary = Manifest::Summary{options};
  bool has_same_flags = false;
  try {
    Manifest old = parse_manifest(read_manifest(path_), path_);
    replaced_ = std::move(old.shards);
    has_same_flags = old.summary && flags_text(old.summary->flags) == flags_text(options);
  } catch (const Error&) {
    replaced_.clear();  // There is no old index to go by.
  }
  find_finished(has_same_flags ? std::span<const Manifest::Shard>() : replaced_);
}

FolderWriter::FolderWriter(fs::path folder, Manifest old)
    : path_(std::move(folder)), manifest_(std::move(old)) {
  for (const Manifest::Shard& shard : manifest_.shards) {
    if (std::error_code unknown; !exists(path_ / shard.file, unknown))
      refuse_missing_shard(path_ / shard.file);
  }
  if (manifest_.summary.value().records == 0 && next() == 1 && manifest_.shards[0].n == 0)
    replaced_ = std::exchange(manifest_.shards, {});  // It had no record.
  find_finished({});
}

FolderWriter::~FolderWriter() {
  lock_.reset();
  if (std::error_code not_empty; has_made_folder_) remove(path_, not_empty);
}

void FolderWriter::find_finished(std::span<const Manifest::Shard> passed_over) {
  std::set<std::string_view> silent;
  for (const Manifest::Shard& shard : passed_over) silent.insert(shard.file);
  for (const std::string& name : names_in(path_)) {
    if (const auto numbers = numbers_of(name)) {
      const auto [number, records, hash] = *numbers;
      finished_.emplace(number, Finished{silent.contains(name) ? 0 : records, hash, name});
    }
  }
}

u64 FolderWriter::records_finished(u64 least) const {
  u64 fewest = npos;
  for (auto [own, end] = finished_.equal_range(next()); own != end; ++own) {
    if (own->second.records >= least) fewest = min_of(fewest, own->second.records);
  }
  return fewest;
}

bool FolderWriter::reuse(const PackedText& text) {
  hash_ = hash_of(text, manifest_.summary.value().flags);
  for (auto [own, end] = finished_.equal_range(next()); own != end; ++own) {
    Finished& file = own->second;
    if (file.records == text.records.size()) file.records = 0;  // This cut has been tried.
    if (file.hash != hash_) continue;
    try {
      const Index index = Index::open(path_ / file.file, {.map = true});
      if (index.size() != text.view.size || index.data().view.text.checksum != text.checksum())
        continue;
      add(index.data(), file.file, index.data().id);
      note_use(FastPath::finished_shards);
      return true;
    } catch (const Error&) {
      continue;  // It is damaged, and is built again.
    }
  }
  return false;
}

void FolderWriter::save(const IndexData& index, bool is_last) {
  const std::string number = std::to_string(next());
  std::string name = std::string(5 - min_of(number.size(), 5), '0') + number + '-' +
                     std::to_string(is_last ? 0 : index.records.count()) + '-' +
                     hexadecimal(hash_) + ".sfx";
  OutputFile file(path_ / name);
  const u64 id = write_container(contents_of(index.view), file);
  file.commit();
  add(index, std::move(name), id);
}

void FolderWriter::add(const IndexData& index, std::string file, u64 id) {
  manifest_.shards.push_back({std::move(file), index.view.n, id});
  Manifest::Summary& summary = manifest_.summary.value();
  summary.records += next() == 1 && has_no_record(index) ? 0 : index.records.count();
  for (std::string& name : file_names(index, "")) {
    if (summary.names.empty() || summary.names.back() != name)
      summary.names.push_back(std::move(name));
  }
  if (index.view.text.sigma == 0) return;
  summary.has_jsonl = summary.has_jsonl || index.view.origin.found == Format::jsonl;
  const Content own = index.view.content();
  const bool differs = summary.content.value_or(own) != own;
  loses_sequences_ = loses_sequences_ || (differs && !is_new_);
  summary.content = differs ? Content::text : own;
}

void FolderWriter::commit(const Notice& notice) {
  write_manifest(path_, manifest_);
  if (loses_sequences_ && notice) {
    notice(shown(path_) +
           " has both sequences and other text; so patterns will not be upper-cased, and mems will "
           "search one strand by default");
  }
  if (is_new_ || !replaced_.empty()) remove_unlisted();
}

/// A build on Dask takes no lock while it writes shards, so of its files only the replaced ones go.
void FolderWriter::remove_unlisted() const {
  std::set<std::string> unlisted;
  for (const auto& [number, file] : finished_) unlisted.insert(file.file);
  for (const Manifest::Shard& shard : replaced_) unlisted.insert(shard.file);
  for (const Manifest::Shard& shard : manifest_.shards) unlisted.erase(shard.file);
  for (const std::string& name : unlisted) {
    if (std::error_code ignored; is_shard_name(name)) remove(path_ / name, ignored);
  }
}

}  // namespace detail

void cluster::commit(const std::filesystem::path& folder, std::span<const std::string> files,
                     std::span<const InputPart> inputs, const BuildOptions& options) {
  if (files.empty()) throw UsageError("a folder needs at least one shard");
  const detail::PathLock lock(folder, options.notice, options.progress);
  const OpenOptions unread{.map = true, .checksums = false};
  detail::Manifest manifest;
  for (const std::string& file : files) {
    const Index shard = Index::open(folder / file, unread);
    manifest.shards.push_back({file, shard.size(), shard.data().id});
  }
  for (const InputPart& input : inputs) manifest.paths.emplace_back(input.path, input.name);
  manifest.summary =
      detail::summary_of(detail::Folder::open(folder, manifest, unread).data(), options);
  detail::write_manifest(folder, manifest);
}

}  // namespace sufsync
