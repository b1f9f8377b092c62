#include "gitbridge/story/former_functions.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "gitbridge/history/ancestry.hpp"
#include "gitbridge/outline/definitions.hpp"

namespace stoa::git {
namespace {

/// Collects the lines with a word in some blobs.
class WordSink : public HitSink {
 public:
  explicit WordSink(const SegmentSet& segments) : segments_(segments) {}

  bool wants(VersionId version) override { return hits.contains(BlobId{segments_.label_of(version)}); }
  Quota quota() const override { return {.per_line = 1}; }
  bool take(VersionId version, std::vector<Hit>&& found) override {
    hits[BlobId{segments_.label_of(version)}] = std::move(found);
    return true;
  }

  std::map<BlobId, std::vector<Hit>> hits;  ///< It must have a key for each blob that is wanted.

 private:
  const SegmentSet& segments_;
};

/// Returns each version of a file that a ref reaches, under this name and those before it, latest first.
std::vector<LinePlace> versions_of(Tracker& tracker, PathId last_path) {
  const Graph& graph = tracker.scoped().graph();
  std::vector<LinePlace> versions;
  std::vector<PathId> paths = {last_path};
  for (std::size_t next = 0; next < paths.size(); ++next) {
    const Stands& stands = tracker.steps().stands()[paths[next]];
    for (std::uint32_t stand = 0; stand < stands.size(); ++stand) {
      const LinePlace file{stands.commit_of(stand), paths[next], stands.blob_of(stand)};
      if (!tracker.reader().can_read(file.blob) ||
          tracker.scoped().selection().rank_of(file.commit) == unranked)
        continue;
      versions.push_back(file);
      if (graph.parents(file.commit).size() != 1 || stands.blob_of(stands.before(stand)) != no_blob) continue;
      const std::optional<LinePlace> former =
          tracker.steps().diff_of(graph.parents(file.commit)[0], file.commit)->former_file(file);
      if (former && std::ranges::find(paths, former->path) == paths.end()) paths.push_back(former->path);
    }
  }
  std::ranges::sort(versions, {},
                    [&](const LinePlace& file) { return tracker.scoped().selection().rank_of(file.commit); });
  return versions;
}

}  // namespace

std::vector<LinePlace> former_functions(Tracker& tracker, PathId path, std::string_view name, CommitId tip) {
  const std::vector<LinePlace> versions = versions_of(tracker, path);
  const Snapshot& snapshot = tracker.scoped().snapshot();
  WordSink sink(snapshot.segments);
  for (const LinePlace& file : versions) sink.hits.try_emplace(file.blob);
  const std::string word(Definition{std::string(name)}.short_name());
  if (word.empty()) return {};
  tracker.reader().searcher().search(*compile({.snippets = {word}, .whole_words = true}), sink);

  Ancestry ancestry(tracker.scoped().graph(), tip);
  for (const bool is_in_history : {true, false}) {
    std::vector<LinePlace> places;
    std::set<std::uint64_t> seen_lines;
    for (const LinePlace& version : versions) {
      const std::vector<Hit>& hits = sink.hits[version.blob];
      const auto is_new = [&](const Hit& hit) { return !seen_lines.contains(hit.details->text_hash); };
      if (std::ranges::none_of(hits, is_new) || (is_in_history && !ancestry.has(version.commit))) continue;
      const std::shared_ptr<const FileLines> file = tracker.reader().read(version.blob);
      const Language* language = language_of(snapshot.history.name_of(version.path), *file);
      for (const Definition& found :
           language != nullptr ? Outline(*file, *language).named(name) : std::vector<Definition>()) {
        if (std::ranges::any_of(
                hits, [&](const Hit& hit) { return found.lines.contains(hit.line) && is_new(hit); }))
          places.push_back(
              {version.commit, version.path, version.blob, found.lines.begin, found.lines.size()});
      }
      for (const Hit& hit : hits) seen_lines.insert(hit.details->text_hash);
    }
    if (!places.empty()) return places;
  }
  return {};
}

}  // namespace stoa::git
