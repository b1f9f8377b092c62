#include "engine/load/version.hpp"

#include <algorithm>

namespace stoa {

std::vector<Parent> Addition::parent_texts() const {
  std::vector<Parent> texts;
  texts.reserve(parents.size());
  for (const Version& parent : parents) texts.push_back({parent.id, parent.text->bytes()});
  return texts;
}

std::vector<Link> Addition::links(Offset depth_limit) const {
  std::vector<Link> links;
  links.reserve(alignment.size());
  for (const Run& run : alignment) {
    const Text& parent = *std::ranges::find(parents, run.parent, &Version::id)->text;
    Link link{run};
    link.line_shift =
        static_cast<std::int32_t>(text->line_at(run.offset) - parent.line_at(run.parent_offset));
    link.starts_line = text->starts_line(run.offset) && parent.starts_line(run.parent_offset);
    link.ends_text = run.end() == text->size() && run.parent_offset + run.length == parent.size();
    link.shared = safely_shared(link, depth_limit);
    links.push_back(link);
  }
  return links;
}

std::uint32_t Addition::chain() const {
  std::uint32_t longest = 0;
  for (const Run& run : alignment) {
    longest = std::max(longest, std::ranges::find(parents, run.parent, &Version::id)->chain + 1);
  }
  return longest;
}

}  // namespace stoa
