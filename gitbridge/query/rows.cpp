#include "gitbridge/query/rows.hpp"

#include <algorithm>
#include <unordered_map>

#include "gitbridge/query/files_by_commit.hpp"

namespace stoa::git {
namespace {

Quota quota_for(const RowSink& sink) {
  if (sink.need() == RowSink::Need::names) return Quota::one_match();
  if (sink.need() == RowSink::Need::counts) return {.per_line = 1};
  // One more than it will take tells the sink that something was held back.
  return {.per_line =
              static_cast<std::uint32_t>(std::min<std::uint64_t>(sink.most_rows(), UINT32_MAX - 1) + 1)};
}

class RowStream {
 public:
  RowStream(const ScopedSnapshot& scoped, BlobSearch& search, RowSink& sink, const RowBudget& budget)
      : scoped_(scoped), history_(scoped.snapshot().history), search_(search), sink_(sink), budget_(budget) {}

  void run() {
    if (search_.candidates().count > budget_.many_candidates && !read_files_while_it_pays()) return;
    emit(FilesByCommit(search_tree(), history_), false);
  }

 private:
  enum class Outcome { done, stopped_by_sink, stopped_paying };

  /// The rows of one file.
  struct Prepared {
    FileMatches file;
    std::size_t bytes = 0;
    std::uint32_t last_used = 0;  // Counted in commits with rows.
  };

  /// Returns whether rows are left. The newest commit is listed alone, as listing all takes a moment.
  bool read_files_while_it_pays() {
    if (scoped_.selection().size() == 0) return false;
    const auto is_searched = [&](BlobId blob) { return search_.covers(blob); };
    Outcome outcome =
        emit(FilesByCommit(scoped_.files_in(scoped_.selection().commit(0), is_searched), history_), true);
    if (outcome == Outcome::done) {
      next_rank_ = 1;
      outcome = emit(FilesByCommit(scoped_.all_files(is_searched), history_), true);
    }
    return outcome == Outcome::stopped_paying;
  }

  bool pays() const {
    const Candidates& candidates = search_.candidates();
    const std::uint64_t expected = candidates.everything
                                       ? budget_.many_candidates
                                       : std::min(candidates.count, 16 * budget_.many_candidates);
    return bytes_read_ <= budget_.read_bytes + expected * budget_.read_bytes_per_candidate +
                              rows_ * budget_.read_bytes_per_row;
  }

  std::vector<CommittedFile> search_tree() {
    std::vector<CommittedFile> files;
    std::size_t hit_bytes = 0;
    const auto note = [&](const BlobReading& reading) {
      std::ranges::move(scoped_.files_with(reading), std::back_inserter(files));
    };
    const auto wants = [&](BlobId blob) {
      if (!scoped_.may_hold(blob)) return false;
      if (search_.candidates().count <= budget_.many_candidates || size_of(blob) <= budget_.large_blob)
        return true;
      note({blob});  // Its hits could be too many to hold, so it is read in parts when its turn comes.
      return false;
    };
    const auto take = [&](const BlobReading& reading, BlobHits&& hits) {
      note(reading);
      hit_bytes += hits.size() * sizeof(BlobHit);
      if (reading.paths.empty() && hit_bytes + search_.detail_bytes() <= budget_.hit_bytes)
        hits_[reading.blob] = std::move(hits);
      return true;
    };
    search_.run({wants, take, quota_});
    return files;
  }

  std::uint32_t size_of(BlobId blob) const { return scoped_.snapshot().state.blobs()[raw(blob)].size(); }

  /// Goes on from where the last call stopped.
  Outcome emit(const FilesByCommit& map, bool must_pay) {
    const Selection& selection = scoped_.selection();
    prepared_.clear();
    prepared_.resize(map.files().size());
    kept_.clear();
    kept_bytes_ = 0;
    std::vector<std::uint32_t> numbers;
    for (const std::uint32_t rank : map.ranks(selection)) {
      if (rank < next_rank_) continue;
      const CommitId commit = selection.commit(rank);
      map.files_at(scoped_.snapshot().state.subtree(commit).begin, numbers);
      for (const std::uint32_t number : numbers) {
        const CommittedFile& file = map.files()[number];
        if (rank == next_rank_ && history_.name_of(file.path) < next_path_) continue;
        if (must_pay && !pays()) {
          next_rank_ = rank;
          next_path_ = history_.name_of(file.path);
          return Outcome::stopped_paying;
        }
        if (!emit_file(commit, number, file)) return Outcome::stopped_by_sink;
      }
      ++commits_;
    }
    return Outcome::done;
  }

  bool emit_file(CommitId commit, std::uint32_t number, const CommittedFile& committed) {
    std::unique_ptr<Prepared>& prepared = prepared_[number];
    if (prepared) return deliver(commit, *prepared);
    prepared = std::make_unique<Prepared>();
    FileMatches& file = prepared->file;
    file = {std::string(history_.name_of(committed.path)), committed.path, committed.blob,
            history_.name_of(committed.blob)};
    bool is_whole = true;
    const auto take = [&](const BlobHits& hits) {
      add_hits(hits, *prepared);
      if (need_ != RowSink::Need::parts || file.occurrences.size() < budget_.occurrences_in_part) return true;
      is_whole = false;
      const bool goes_on = deliver(commit, *prepared);
      file = {file.path, file.path_id, file.blob, file.blob_name};
      return goes_on;
    };
    const auto found = hits_.find(committed.blob);
    if (found == hits_.end()) bytes_read_ += size_of(committed.blob);
    if (!(found != hits_.end() ? take(found->second)
                               : search_.hits_in_parts(committed.blob, committed.path, quota_, take)) ||
        !deliver(commit, *prepared))
      return false;
    if (is_whole) {
      keep_if_there_is_room(number);
    } else {
      prepared.reset();
    }
    return true;
  }

  /// The hits of one line come together.
  void add_hits(const BlobHits& hits, Prepared& prepared) const {
    FileMatches& file = prepared.file;
    if (needs_text_ && file.occurrences.empty()) file.occurrences.reserve(hits.size());
    for (std::size_t next = 0; next < hits.size(); ++next) {
      if (next == 0 || hits[next].line != hits[next - 1].line) ++file.matching_lines;
      if (!needs_text_ && !file.occurrences.empty()) continue;
      file.occurrences.push_back(hits[next].occurrence());
      prepared.bytes += sizeof(Occurrence) + sizeof(MatchDetails) + hits[next].details->excerpt.size();
    }
    // Counts need no text, and it would keep that of all the other hits alive.
    if (!needs_text_ && !file.occurrences.empty()) file.occurrences.front() = {};
  }

  bool deliver(CommitId commit, Prepared& prepared) {
    prepared.last_used = commits_;
    rows_ += needs_text_ ? prepared.file.occurrences.size() : prepared.file.matching_lines;
    return prepared.file.occurrences.empty() || sink_.take(commit, prepared.file);
  }

  // Files that the last commits had are never dropped for others, as they would soon be needed again.
  void keep_if_there_is_room(std::uint32_t number) {
    constexpr std::size_t small_enough_to_stay_in_cache = std::size_t{2} << 20;
    Prepared& added = *prepared_[number];
    added.bytes += sizeof(Prepared) + added.file.rendered.size();
    if (kept_bytes_ >
            std::min(budget_.row_bytes, std::max(small_enough_to_stay_in_cache, 2 * swept_bytes_)) &&
        swept_at_ != commits_) {
      const std::uint32_t recent = kept_bytes_ > budget_.row_bytes ? 1 : 64;
      std::erase_if(kept_, [&](std::uint32_t old) {
        if (commits_ - prepared_[old]->last_used <= recent) return false;
        kept_bytes_ -= prepared_[old]->bytes;
        prepared_[old].reset();
        return true;
      });
      swept_at_ = commits_;
      swept_bytes_ = kept_bytes_;
    }
    if (kept_bytes_ > budget_.row_bytes) return prepared_[number].reset();
    kept_bytes_ += added.bytes;
    kept_.push_back(number);
  }

  const ScopedSnapshot& scoped_;
  const History& history_;
  BlobSearch& search_;
  RowSink& sink_;
  RowSink::Need need_ = sink_.need();
  bool needs_text_ = need_ != RowSink::Need::counts && need_ != RowSink::Need::names;
  Quota quota_ = quota_for(sink_);
  const RowBudget& budget_;
  std::unordered_map<BlobId, BlobHits> hits_;

  std::vector<std::unique_ptr<Prepared>> prepared_;  // By file.
  std::vector<std::uint32_t> kept_;
  std::size_t kept_bytes_ = 0;
  std::size_t swept_bytes_ = 0;
  std::uint32_t swept_at_ = 0;

  std::uint32_t commits_ = 0;
  std::uint64_t rows_ = 0;
  std::uint64_t bytes_read_ = 0;
  std::uint32_t next_rank_ = 0;
  std::string next_path_;
};

}  // namespace

void stream_rows(const ScopedSnapshot& scoped, BlobSearch& search, RowSink& sink, const RowBudget& budget) {
  RowStream(scoped, search, sink, budget).run();
}

}  // namespace stoa::git
