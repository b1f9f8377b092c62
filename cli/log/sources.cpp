#include "cli/log/sources.hpp"

#include <bitset>
#include <random>

namespace stoa::cli {

Sources::Sources() {
  std::random_device random;
  // Both suffixes name the commit itself. With 32 random choices, no message or patch holds the mark.
  const std::bitset<32> choices(random());
  for (std::size_t next = 0; next < choices.size(); ++next) mark_ += choices[next] ? "^0" : "~0";
}

std::string Sources::add(std::string_view commit, std::string_view source) {
  sources_.emplace(commit, source);
  return std::string(commit) + mark_;
}

std::string Sources::fill_in(std::string_view more) {
  unread_ += more;
  // A mark never crosses the end of a line or a NUL, so all before the last of those can be printed.
  const std::size_t end =
      more.empty() ? unread_.size() : unread_.find_last_of(std::string_view("\n\0", 2)) + 1;
  const std::string_view whole = std::string_view(unread_).substr(0, end);
  const std::size_t digits = sources_.empty() ? 0 : sources_.begin()->first.size();
  std::string filled;
  std::size_t done = 0;
  for (std::size_t at = whole.find(mark_); at != std::string_view::npos; at = whole.find(mark_, at + 1)) {
    const auto source =
        at >= done + digits ? sources_.find(whole.substr(at - digits, digits)) : sources_.end();
    if (source == sources_.end()) continue;
    filled.append(whole.substr(done, at - digits - done)).append(source->second);
    done = at + mark_.size();
  }
  filled += whole.substr(done);
  unread_.erase(0, end);
  return filled;
}

}  // namespace stoa::cli
