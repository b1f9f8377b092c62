#include "engine/load/merge.hpp"

#include <algorithm>
#include <unordered_map>

#include "engine/search/text_reader.hpp"

namespace stoa {

void merge_segments(const Forest& forest, std::size_t first, const BuildOptions& options, Batch::Sink sink) {
  const VersionId first_version = forest.segments()[first]->begin();
  Batch batch(first_version, options, std::move(sink));
  Builder builder(batch);
  TextReader reader(forest);
  std::unordered_map<VersionId, Version> renamed;  // Without texts, which the reader keeps as it sees fit.

  for (const auto& segment : forest.segments().subspan(first)) {
    for (VersionId id = segment->begin(); id < segment->end(); id = VersionId{raw(id) + 1}) {
      Addition addition{.text = reader.version(id).text, .label = segment->entry(id).label};
      const std::shared_ptr<const Layout> layout = reader.layout(id);
      for (const StoredRun& stored : layout->runs) {
        Run& run = addition.alignment.emplace_back(stored);
        if (stored.parent >= first_version) run.parent = renamed.at(stored.parent).id;
        if (std::ranges::find(addition.parents, run.parent, &Version::id) != addition.parents.end()) continue;
        Version& parent = addition.parents.emplace_back(reader.version(stored.parent));
        if (stored.parent >= first_version)
          parent = {run.parent, renamed.at(stored.parent).chain, parent.text};
      }
      const Version added = builder.add(addition);
      renamed[id] = {added.id, added.chain, nullptr};
    }
  }
  builder.flush();
}

}  // namespace stoa
