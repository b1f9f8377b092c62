#include "engine/load/draft.hpp"

#include <algorithm>

#include "engine/tunables.hpp"

namespace stoa {
namespace {

Alignment alignment_of(const Addition& addition) {
  std::vector<Parent> parents;
  parents.reserve(addition.parents.size());
  for (const Version& parent : addition.parents) parents.push_back({parent.id, parent.text->bytes()});
  const std::string_view text = addition.text->bytes();
  return addition.alignment ? normalize(text, parents, *addition.alignment)
                            : align(text, parents, tunables::shortest_run);
}

}  // namespace

std::vector<StoredRun> runs_of(const Addition& addition, Offset depth_limit) {
  const Text& text = *addition.text;
  const Alignment alignment = alignment_of(addition);
  std::vector<StoredRun> runs;
  runs.reserve(alignment.size());
  for (const Run& given : alignment) {
    const Text& parent = *std::ranges::find(addition.parents, given.parent, &Version::id)->text;
    StoredRun run{given};
    run.line_shift = static_cast<std::int32_t>(text.line_at(run.offset) - parent.line_at(run.parent_offset));
    run.starts_line = text.starts_line(run.offset) && parent.starts_line(run.parent_offset);
    run.ends_text = run.end() == text.size() && run.parent_offset + run.length == parent.size();
    run.shared = safely_shared(run, depth_limit);
    runs.push_back(run);
  }
  return runs;
}

}  // namespace stoa
