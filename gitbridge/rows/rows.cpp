#include "gitbridge/rows/rows.hpp"

#include <algorithm>
#include <utility>

#include "gitbridge/rows/files_by_commit.hpp"
#include "gitbridge/rows/row_maker.hpp"

namespace stoa::git {
namespace {

/// Chooses where the files with rows come from, and takes them commit by commit.
class RowStream {
 public:
  RowStream(const ScopedSnapshot& scoped, BlobSearch& search, RowSink& sink, const RowBudget& budget)
      : scoped_(scoped),
        search_(search),
        budget_(budget),
        wants_few_(sink.most_rows() <= budget.few_rows),
        maker_(scoped.snapshot(), search, sink, budget.occurrences_in_part) {}

  void run() {
    const bool may_pay =
        is_very_common() || (wants_few_ && search_.candidates().count > budget_.many_candidates_for_few_rows);
    if (may_pay && read_files_while_it_pays() != Ending::stopped_paying) return;
    send(search_tree(), Source::tree);
  }

 private:
  enum class Source { tree, all_files };
  enum class Ending { done, stopped_by_sink, stopped_paying };

  bool is_very_common() const { return search_.candidates().count > budget_.many_candidates; }

  /// Sends rows by reading files, newest commit first. That commit is listed alone, as listing all takes a
  /// moment.
  Ending read_files_while_it_pays() {
    if (scoped_.selection().size() == 0) return Ending::done;
    const auto is_searched = [&](BlobId blob) { return search_.covers(blob) && search_.admits(blob); };
    const Ending ending =
        send(scoped_.files_in(scoped_.selection().commit(0), is_searched), Source::all_files);
    if (ending != Ending::done) return ending;
    next_rank_ = 1;
    if (!is_very_common()) return Ending::stopped_paying;
    return send(scoped_.all_files(is_searched), Source::all_files);
  }

  bool reading_pays() const {
    const Candidates& candidates = search_.candidates();
    // The cap keeps the commonest snippets from reading on and on, where the engine would scan instead.
    const std::uint64_t expected = candidates.everything
                                       ? budget_.many_candidates
                                       : std::min(candidates.count, 16 * budget_.many_candidates);
    const std::uint64_t per_candidate =
        wants_few_ ? budget_.read_bytes_per_candidate_for_few_rows : budget_.read_bytes_per_candidate;
    return maker_.bytes_read() <=
           budget_.read_bytes + expected * per_candidate + maker_.rows_sent() * budget_.read_bytes_per_row;
  }

  std::vector<CommittedFile> search_tree() {
    std::vector<CommittedFile> files;
    std::size_t hit_bytes = 0;
    const auto note = [&](const BlobReading& reading) {
      std::ranges::move(scoped_.files_with(reading), std::back_inserter(files));
    };
    const auto wants = [&](BlobId blob) {
      if (!scoped_.may_hold(blob)) return false;
      if (!is_very_common() || scoped_.snapshot().state.blob(blob).size() <= budget_.large_blob) return true;
      note({blob});  // Its hits could be too many to hold, so it is read in parts when its turn comes.
      return false;
    };
    const auto take = [&](const BlobReading& reading, Occurrences&& hits) {
      note(reading);
      hit_bytes += hits.size() * sizeof(Occurrence);
      if (reading.paths.empty() && hit_bytes + search_.detail_bytes() <= budget_.hit_bytes)
        maker_.remember(reading.blob, std::move(hits));
      return true;
    };
    search_.run({wants, take, maker_.quota()});
    return files;
  }

  /// Sends the rows of these files, going on from where the last call stopped.
  Ending send(std::vector<CommittedFile> files, Source source) {
    const Snapshot& snapshot = scoped_.snapshot();
    const FilesByCommit by_commit(std::move(files), snapshot.history);
    RowCache cache(by_commit.files().size(), budget_.row_bytes);
    std::vector<std::uint32_t> numbers;
    for (const std::uint32_t rank : by_commit.ranks(scoped_.selection())) {
      if (rank < next_rank_) continue;
      const CommitId commit = scoped_.selection().commit(rank);
      by_commit.files_at(scoped_.graph().preorder(commit), numbers);
      for (const std::uint32_t number : numbers) {
        const CommittedFile& file = by_commit.files()[number];
        if (rank == next_rank_ && snapshot.history.name_of(file.path) < next_path_) continue;
        if (source == Source::all_files && !reading_pays()) {
          next_rank_ = rank;
          next_path_ = snapshot.history.name_of(file.path);
          return Ending::stopped_paying;
        }
        if (!maker_.send(commit, file, number, cache)) return Ending::stopped_by_sink;
      }
      cache.next_commit();
    }
    return Ending::done;
  }

  const ScopedSnapshot& scoped_;
  BlobSearch& search_;
  const RowBudget& budget_;
  bool wants_few_;
  RowMaker maker_;
  std::uint32_t next_rank_ = 0;
  std::string next_path_;
};

}  // namespace

void stream_rows(const ScopedSnapshot& scoped, BlobSearch& search, RowSink& sink, const RowBudget& budget) {
  RowStream(scoped, search, sink, budget).run();
}

}  // namespace stoa::git
