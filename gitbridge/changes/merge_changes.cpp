#include "gitbridge/changes/merge_changes.hpp"

#include <algorithm>
#include <array>

#include "base/sorting.hpp"
#include "gitbridge/changes/lifetimes.hpp"
#include "gitbridge/repo/text_merge.hpp"

namespace stoa::git {

/// The numbers of lines with one text, in all files and commits.
class MergeChanges::Text {
 public:
  Text(MergeChanges& owner, std::span<const TextGain> gains, BlobId sample)
      : owner_(owner), graph_(owner.graph_), sample_(sample) {
    for (auto first = gains.begin(); first != gains.end();) {
      const auto end =
          std::find_if(first, gains.end(), [&](const TextGain& gain) { return gain.path != first->path; });
      files_.push_back({first->path, sums_of({first, end})});
      std::vector<CommitId> merges = merges_ignoring_a_change(files_.back().lines);
      for (; first != end; ++first) merges.push_back(first->commit);
      add_suspects(merges,
                   [&](CommitId merge) { return differs_by_stored_base(files_.back().lines, merge); });
    }
    // If one side renames a file and the other removes a line from it, each path looks right when it is kept.
    if (files_.size() < 2) return;
    const Sums total = sums_of(gains);
    std::vector<CommitId> merges = merges_ignoring_a_change(total);
    add_suspects(merges, [&](CommitId merge) {
      return count(total, merge) == count(total, graph_.parents(merge)[0]) &&
             differs_by_stored_base(total, merge);
    });
  }

  std::vector<TextGain> gains_of_merges() {
    sort_distinct(suspects_);
    std::vector<TextGain> gains;
    for (const CommitId merge : suspects_) std::ranges::copy(gains_of(merge), std::back_inserter(gains));
    return gains;
  }

 private:
  struct File {
    PathId path{};
    Sums lines;
  };
  using Files = std::vector<const File*>;

  Sums sums_of(std::span<const TextGain> gains) const {
    Coverage coverage;
    for (const TextGain& gain : gains) coverage.add(graph_.subtree(gain.commit), gain.lines);
    return Sums(std::move(coverage));
  }

  std::int64_t count(const Sums& lines, CommitId commit) const {
    return static_cast<std::int64_t>(lines.at(graph_.preorder(commit)));
  }

  /// Returns the merges with a later parent whose number is neither their own nor that of their stored base.
  std::vector<CommitId> merges_ignoring_a_change(const Sums& lines) const {
    std::vector<CommitId> merges;
    for (const Intervals& commits : lines.split_by_sum(graph_.size()))
      std::ranges::copy(graph_.merges_leaving(commits), std::back_inserter(merges));
    return merges;
  }

  template <class Test>
  void add_suspects(std::vector<CommitId>& commits, Test is_suspect) {
    sort_distinct(commits);
    for (const CommitId commit : commits) {
      if (graph_.parents(commit).size() > 1 && owner_.scoped_.selection().rank_of(commit) != unranked &&
          is_suspect(commit))
        suspects_.push_back(commit);
    }
  }

  /// Returns true too if no base is stored.
  bool differs_by_stored_base(const Sums& lines, CommitId merge) const {
    const std::optional<std::uint32_t> base = graph_.stored_merge_base(merge);
    if (!base) return true;
    const auto exactly = [&](CommitId commit) {
      return CountRange{count(lines, commit), count(lines, commit)};
    };
    const Slice<CommitId> parents = graph_.parents(merge);
    return three_way_count(exactly(graph_.commit_at(*base)), exactly(parents[0]), exactly(parents[1]))
               .excess_of(count(lines, merge)) != 0;
  }

  /// Returns by how many lines the merge differs from the clean one, in these files taken as one.
  std::int64_t excess_in(const Files& files, CommitId merge) {
    const CleanMerge& clean = owner_.clean_merge(merge);
    const auto count_in = [&](CommitId commit) {
      std::int64_t lines = 0;
      for (const File* file : files) lines += count(file->lines, commit);
      return lines;
    };
    const std::int64_t excess = clean.count(count_in).excess_of(count_in(merge));
    if (excess == 0 || (files.size() == 1 && owner_.has_merged_text(merge, files.front()->path))) return 0;
    const auto hides = [&](CommitId commit) {
      return std::ranges::any_of(
          files, [&](const File* file) { return owner_.blind_spots_.hides(commit, file->path, sample_); });
    };
    // A line that was not seen before is told of, as in any commit. A loss must be sure.
    const bool is_unknown = excess < 0 && (hides(merge) || std::ranges::any_of(clean.sides(), hides) ||
                                           std::ranges::any_of(clean.bases(), hides));
    return is_unknown ? 0 : excess;
  }

  /// git carries a change of one side into the file that the other side renamed. Returns the files that may
  /// be the two ends of such a rename: those that a side deleted while another changed their number, and
  /// those that this side created.
  Files maybe_renamed(CommitId merge) {
    const CleanMerge& clean = owner_.clean_merge(merge);
    Files ends;
    for (const CommitId base : clean.bases()) {
      for (const CommitId side : clean.sides()) {
        const std::size_t known = ends.size();
        for (const File& file : files_) {
          if (is_deleted_under_a_change(file, base, side, clean)) ends.push_back(&file);
        }
        if (ends.size() == known) continue;
        for (const File& file : files_) {
          if (count(file.lines, side) + count(file.lines, merge) > 0 && !has_file(base, file) &&
              has_file(side, file))
            ends.push_back(&file);
        }
      }
    }
    sort_distinct(ends);
    return ends;
  }

  bool is_deleted_under_a_change(const File& file, CommitId base, CommitId side, const CleanMerge& clean) {
    const auto changes_it = [&](CommitId other) {
      return other != side && count(file.lines, other) != count(file.lines, base);
    };
    return std::ranges::any_of(clean.sides(), changes_it) && !has_file(side, file) && has_file(base, file);
  }

  bool has_file(CommitId commit, const File& file) {
    return count(file.lines, commit) > 0 || owner_.blob_in(commit, file.path) != no_blob;
  }

  /// Returns the gain, with the parent that has most of the lines.
  TextGain gain_in(const File& file, CommitId merge, std::int64_t lines) {
    const auto count_in = [&](CommitId side) { return count(file.lines, side); };
    return {file.path, merge, lines,
            *std::ranges::max_element(owner_.clean_merge(merge).sides(), {}, count_in)};
  }

  /// Returns the one of the files in which the merge most exceeds a parent in the direction of `excess`. A
  /// file that differs from the clean merge by itself goes first.
  const File& likeliest_place(const Files& files, CommitId merge, std::int64_t excess) {
    const std::int64_t sign = excess > 0 ? 1 : -1;
    return *std::ranges::max(files, {}, [&](const File* file) {
      std::int64_t beyond_a_parent = 0;
      for (const CommitId side : owner_.clean_merge(merge).sides())
        beyond_a_parent =
            std::max(beyond_a_parent, sign * (count(file->lines, merge) - count(file->lines, side)));
      return std::pair(std::max<std::int64_t>(0, sign * excess_in({file}, merge)), beyond_a_parent);
    });
  }

  std::vector<TextGain> gains_of(CommitId merge) {
    const Files renamed = maybe_renamed(merge);
    std::vector<TextGain> gains;
    if (const std::int64_t excess = excess_in(renamed, merge); excess != 0)
      gains.push_back(gain_in(likeliest_place(renamed, merge, excess), merge, excess));
    for (const File& file : files_) {
      const std::int64_t excess = std::ranges::binary_search(renamed, &file) ? 0 : excess_in({&file}, merge);
      if (excess != 0) gains.push_back(gain_in(file, merge, excess));
    }
    return gains;
  }

  MergeChanges& owner_;
  const Graph& graph_;
  BlobId sample_;
  std::vector<File> files_;
  std::vector<CommitId> suspects_;
};

MergeChanges::MergeChanges(const ScopedSnapshot& scoped, BlobReader& reader, BlindSpots& blind_spots)
    : scoped_(scoped), graph_(scoped.graph()), reader_(reader), blind_spots_(blind_spots) {
  if (scoped.selection().is_everything()) return;
  std::vector<std::uint32_t> preorders;
  for (const CommitId commit : scoped.selection().all()) {
    const Slice<CommitId> parents = graph_.parents(commit);
    if (parents.size() < 2) continue;
    preorders.push_back(graph_.preorder(commit));
    for (const CommitId parent : parents) preorders.push_back(graph_.preorder(parent));
  }
  sort_distinct(preorders);
  merging_ = std::move(preorders);
}

// A change that holds in all of those commits, or in none, leaves each merge with the numbers of its parents.
// A clean merge may always have those, whatever its base had.
bool MergeChanges::can_matter(CommitId commit) const {
  if (!merging_) return true;
  std::ptrdiff_t inside = 0;
  for (const Interval part : graph_.subtree(commit).parts)
    inside += std::ranges::lower_bound(*merging_, part.end) - std::ranges::lower_bound(*merging_, part.begin);
  return inside > 0 && inside < std::ssize(*merging_);
}

std::vector<TextGain> MergeChanges::of_text(std::span<const TextGain> gains, BlobId sample) {
  if (std::ranges::none_of(gains, [&](const TextGain& gain) { return can_matter(gain.commit); })) return {};
  return Text(*this, gains, sample).gains_of_merges();
}

const CleanMerge& MergeChanges::clean_merge(CommitId merge) {
  if (const auto known = clean_merges_.find(merge); known != clean_merges_.end()) return known->second;
  std::vector<CommitId> sides;
  for (const CommitId parent : graph_.parents(merge)) {
    if (!keeps_untracked_files(scoped_.snapshot(), merge, parent)) sides.push_back(parent);
  }
  return clean_merges_.try_emplace(merge, graph_, std::move(sides)).first->second;
}

BlobId MergeChanges::blob_in(CommitId commit, PathId path) {
  return blobs_.try_emplace(path, scoped_.snapshot().history, graph_, path).first->second.in(commit);
}

bool MergeChanges::has_merged_text(CommitId merge, PathId path) {
  const auto [known, is_new] = merged_texts_.try_emplace({merge, path});
  if (!is_new) return known->second;
  const CleanMerge& clean = clean_merge(merge);
  const std::vector<CommitId> bases = clean.bases();
  if (clean.sides().size() != 2 || bases.size() != 1) return false;
  const std::array blobs{blob_in(bases.front(), path), blob_in(clean.sides()[0], path),
                         blob_in(clean.sides()[1], path), blob_in(merge, path)};
  const auto is_text = [&](BlobId blob) {
    return blob != no_blob && scoped_.snapshot().state.blob(blob).is_indexed();
  };
  if (!std::ranges::all_of(blobs, is_text)) return false;
  std::array<std::shared_ptr<const stoa::Text>, 4> texts;
  std::ranges::transform(blobs, texts.begin(), [&](BlobId blob) { return reader_.text_of(blob); });
  const auto& [base, ours, theirs, own] = texts;
  known->second = merge_texts(base->bytes(), ours->bytes(), theirs->bytes()) == own->bytes();
  return known->second;
}

}  // namespace stoa::git
