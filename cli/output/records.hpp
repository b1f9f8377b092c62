// The records of --json. cli/schema/records.schema.json describes them, and a field once given is kept.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_set>

#include <stoa/error.hpp>

#include "cli/output/context.hpp"
#include "cli/output/row_printer.hpp"
#include "gitbridge/files/file_list.hpp"
#include "gitbridge/index/repository_index.hpp"
#include "gitbridge/overview/overview.hpp"
#include "gitbridge/story/story.hpp"
#include "gitbridge/trace/trace.hpp"

namespace stoa::cli {

/// Each of these returns one record, with its line break.
std::string error_record(ErrorCode code, std::string_view message);
std::string progress_record(std::string_view phase, std::uint64_t done, std::uint64_t total);
std::string status_record(const git::RepositoryIndex& index);

/// How much of a traced text was found.
struct TraceShare {
  std::uint64_t query_bytes = 0;
  std::uint64_t found_bytes = 0;
};

/// What `match` and `span` records carry besides their usual fields.
struct Extras {
  Context context;
  bool errors = false;
  bool matched_text = false;  ///< Only `match` records can have it.
};

/// Prints the records of one answer, each commit's before the first that names it.
/// The index and the output must outlive it.
class Records {
 public:
  struct Settings {
    bool with_bodies = false;  ///< Commits have the bodies of their messages.
    std::string repository;    ///< If it is not empty, the answer is of this submodule.
  };

  Records(const git::RepositoryIndex& index, Output& output) : index_(&index), output_(&output) {}
  Records(const git::RepositoryIndex& index, Output& output, Settings settings)
      : index_(&index), output_(&output), settings_(std::move(settings)) {}

  void print_span(const git::Span& span, const Surroundings& surroundings, const Extras& extras);
  void print_stretch(const git::TracedStretch& stretch);
  void print_story(const git::Story& story, const Surroundings& surroundings, const Extras& extras);
  void print_overview(const git::Overview& overview);
  void print_file(const git::ListedFile& file);
  void print_ref(const git::RefMatches& ref);
  void print_count(const git::MatchCount& count);
  void print_origin(std::size_t query_line, const git::ShownLine& birth);
  /// Returns how many commits the records have named.
  std::uint64_t commits() const { return introduced_.size(); }
  void print_summary(const Totals& totals, const std::optional<TraceShare>& share = std::nullopt);
  /// Prints the commit's record, unless that has been done, and returns its id.
  std::string introduce(git::CommitId commit);

 private:
  std::vector<std::string> introduce_all(const std::vector<git::CommitId>& commits);

  const git::RepositoryIndex* index_;
  Output* output_;
  Settings settings_;
  std::unordered_set<git::CommitId> introduced_;
};

/// Formats `match` records, each commit's after its `commit` record. The index, the search and the output
/// must outlive it.
class MatchRecords final : public RowFormat {
 public:
  MatchRecords(const Extras& extras, const git::RepositoryIndex& index, git::Search& search, Output& output)
      : extras_(extras), index_(&index), search_(&search), output_(&output) {}

  void begin_commit(git::CommitId commit, std::string& prefix) override;
  git::RowSink::Need need() const override { return git::RowSink::Need::parts; }
  void render(const git::FileMatches& file, std::size_t count, RowWriter& rows) override;

 private:
  Extras extras_;
  const git::RepositoryIndex* index_;
  git::Search* search_;
  Output* output_;
  std::string scratch_;
};

}  // namespace stoa::cli
