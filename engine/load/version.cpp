#include "engine/load/version.hpp"

#include <algorithm>

namespace stoa {

std::vector<Parent> Addition::parent_texts() const {
  std::vector<Parent> texts;
  texts.reserve(parents.size());
  for (const Version& parent : parents) texts.push_back({parent.id, parent.text->bytes()});
  return texts;
}

std::vector<StoredRun> Addition::runs(Offset depth_limit) const {
  std::vector<StoredRun> runs;
  runs.reserve(alignment.size());
  for (const Run& given : alignment) {
    const Text& parent = *std::ranges::find(parents, given.parent, &Version::id)->text;
    StoredRun run{given};
    run.line_shift = static_cast<std::int32_t>(text->line_at(run.offset) - parent.line_at(run.parent_offset));
    run.starts_line = text->starts_line(run.offset) && parent.starts_line(run.parent_offset);
    run.ends_text = run.end() == text->size() && run.parent_offset + run.length == parent.size();
    run.shared = safely_shared(run, depth_limit);
    runs.push_back(run);
  }
  return runs;
}

std::uint32_t Addition::chain() const {
  std::uint32_t longest = 0;
  for (const Run& run : alignment) {
    longest = std::max(longest, std::ranges::find(parents, run.parent, &Version::id)->chain + 1);
  }
  return longest;
}

}  // namespace stoa
