#include "cli/views/name_list.hpp"

#include <algorithm>

#include "cli/output/figures.hpp"
#include "cli/terminal/screen.hpp"

namespace stoa::cli {

std::vector<std::string> names_of(std::span<const git::ReleaseRange> ranges, const Appearance& appearance) {
  std::vector<std::string> names;
  for (const git::ReleaseRange& range : ranges) {
    names.push_back(appearance.flat(range.first));
    if (range.tags > 1) names.back() += (range.tags == 2 ? ", " : " to ") + appearance.flat(range.last);
  }
  return names;
}

std::string abridged_list(const std::vector<std::string>& names, std::size_t room,
                          const Appearance& appearance) {
  constexpr std::size_t widest = 200;
  room = std::min(room, widest);
  std::string line = names.front();
  for (std::size_t next = 1; next < names.size(); ++next) {
    const std::size_t left = names.size() - 1 - next;
    // Room must stay for the last name, after its comma or after a note such as ", (123 more), ".
    const std::size_t rest = left == 0 ? 0 : width_of(names.back()) + (left > 1 ? 15 : 2);
    if (left > 0 && width_of(line) + 2 + width_of(names[next]) + rest > room) {
      line += ", (" + grouped(left) + " more), " + names.back();
      break;
    }
    line += ", " + names[next];
  }
  // A name that is cut could pass for another.
  if (width_of(line) > room && names.size() > 1)
    line = names.front() + ", (" + grouped(names.size() - 1) + " more)";
  return appearance.cut(line, room);
}

}  // namespace stoa::cli
