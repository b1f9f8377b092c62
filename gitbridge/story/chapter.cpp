#include "gitbridge/story/chapter.hpp"

#include <algorithm>
#include <map>

#include <stoa/lineage.hpp>

#include "gitbridge/history/ancestry.hpp"

namespace stoa::git {

/// The blobs at one path that are known to hold a line.
class ChapterFinder::HoldingBlobs {
 public:
  HoldingBlobs(const Snapshot& snapshot, FileReader& reader, const LinePlace& start)
      : snapshot_(snapshot),
        reader_(reader),
        path_(start.path),
        blobs_at_path_(snapshot.history.blobs_at(path_)),
        text_(reader.read(start.blob)->line(start.line)) {
    add_if_same(start);
  }

  /// Returns whether that is the very line, in a blob that was not known to hold it.
  bool add_if_same(const std::optional<LinePlace>& place) {
    if (!place || place->path != path_ || lines->contains(place->blob)) return false;
    const std::shared_ptr<const FileLines> file = reader_.read(place->blob);
    if (file->line(place->line) != text_) return false;
    enter(place->blob, place->line);
    const BlobState state = snapshot_.state.blob(place->blob);
    if (state.kind() == BlobKind::utf16) return true;
    const LineCopy line{state.version(), file->start(place->line), file->start(place->line + 1), place->line};
    copies_of(snapshot_.segments, line, line.end - line.begin > text_.size(), [&](const LineCopy& copy) {
      const BlobId blob{snapshot_.segments.label_of(copy.version)};
      return std::ranges::binary_search(blobs_at_path_, blob) && reader_.can_read(blob) &&
             enter(blob, copy.line);
    });
    return true;
  }

  Presence presence() { return presence_of(at_path_, snapshot_.state.graph()); }

  /// Returns the blob of each commit that adds the line, and of the first parent of each that removes it.
  /// `presence` must be the last that presence() gave.
  std::unordered_map<CommitId, BlobId> blobs_at_ends(const Presence& presence) const {
    std::unordered_map<CommitId, BlobId> blobs;
    for (const CommitId commit : presence.changes) {
      const Transition& transition = *std::ranges::lower_bound(at_path_, commit, {}, &Transition::commit);
      blobs[transition.arrives ? commit : snapshot_.state.graph().parents(commit)[0]] = transition.blob;
    }
    return blobs;
  }

  std::shared_ptr<std::unordered_map<BlobId, std::uint32_t>> lines =
      std::make_shared<std::unordered_map<BlobId, std::uint32_t>>();

 private:
  bool enter(BlobId blob, std::uint32_t line) {
    if (!lines->try_emplace(blob, line).second) return false;
    snapshot_.history.read_transitions(blob, transitions_);
    for (const Transition& transition : transitions_) {
      if (transition.path == path_) at_path_.push_back(transition);
    }
    return true;
  }

  const Snapshot& snapshot_;
  FileReader& reader_;
  PathId path_;
  std::vector<BlobId> blobs_at_path_;
  std::string text_;
  std::vector<Transition> at_path_;      // The transitions of those blobs.
  std::vector<Transition> transitions_;  // Room for reading those of one blob.
};

ChapterFinder::ChapterFinder(const ScopedSnapshot& scoped, Searcher& searcher, const EncodingMap& encodings,
                             LineSteps::Candidates candidates)
    : scoped_(scoped),
      reader_(scoped.snapshot(), searcher, encodings),
      steps_(scoped, reader_, std::move(candidates)),
      lifetimes_(scoped),
      blind_spots_(scoped) {}

Chapter ChapterFinder::from_presence(PathId path, const Presence& presence, BlindSpots& blind_spots,
                                     std::function<LinePlace(CommitId)> place_in) {
  const Graph& graph = scoped_.graph();
  const Lifetime lifetime = std::move(lifetimes_.of({&presence, 1}).front());
  Chapter chapter{.path = path, .held = presence.held, .place_in = std::move(place_in)};
  for (const CommitId commit : lifetime.added) chapter.starts.push_back(chapter.place_in(commit));
  for (const CommitId commit : lifetime.removed) {
    for (const CommitId parent : graph.parents(commit)) {
      if (!contains(presence.held, graph.preorder(parent))) continue;
      const LinePlace last = chapter.place_in(parent);
      if (!blind_spots.hides(commit, path, last.blob)) chapter.ends.push_back({commit, last});
      break;
    }
  }
  return chapter;
}

Chapter ChapterFinder::around(const LinePlace& place, Breadth breadth) {
  HoldingBlobs holding(scoped_.snapshot(), reader_, place);
  for (;;) {
    const Presence presence = holding.presence();
    const auto place_in = [this, path = place.path, lines = holding.lines,
                           at_ends = holding.blobs_at_ends(presence)](CommitId commit) {
      const auto known = at_ends.find(commit);
      const BlobId blob = known != at_ends.end() ? known->second : steps_.blob_in(commit, path);
      if (!lines->contains(blob)) throw_damaged("a file's changes do not add up");
      return LinePlace{commit, path, blob, lines->at(blob)};
    };
    Chapter chapter = from_presence(place.path, presence, blind_spots_, place_in);
    chapter.lines = holding.lines;
    if (breadth == Breadth::backwards) chapter.ends.clear();
    if (breadth != Breadth::everywhere) keep_own_line(chapter, place.commit);
    bool has_grown = false;
    for (const LinePlace& start : chapter.starts) has_grown |= holding.add_if_same(steps_.before(start));
    for (const auto& [commit, last] : chapter.ends)
      has_grown |= holding.add_if_same(steps_.after(last, commit));
    if (!has_grown) return chapter;
  }
}

void ChapterFinder::keep_own_line(Chapter& chapter, CommitId commit) const {
  const Graph& graph = scoped_.graph();
  if (chapter.starts.size() < 2) return;
  Ancestry ancestry(graph, commit);
  if (std::erase_if(chapter.starts, [&](const LinePlace& start) { return !ancestry.has(start.commit); }) == 0)
    return;
  std::vector<Interval> later;
  for (const LinePlace& start : chapter.starts)
    std::ranges::copy(graph.descendants(start.commit), std::back_inserter(later));
  chapter.held = intersection_of(chapter.held, union_of(std::move(later)));
  std::erase_if(chapter.ends, [&](const Chapter::End& end) {
    return !contains(chapter.held, graph.preorder(end.last.commit));
  });
}

}  // namespace stoa::git
