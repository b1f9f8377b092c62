#include <algorithm>

#include <stoa/alignment.hpp>
#include <stoa/error.hpp>

#include "base/strings.hpp"

namespace stoa {
namespace {

std::string_view text_of(std::span<const Parent> parents, VersionId id) {
  const auto found = std::ranges::find(parents, id, &Parent::id);
  if (found == parents.end()) throw Error(ErrorCode::usage, "a run names a version that is not a parent");
  return found->text;
}

/// Throws Error (usage) unless the runs are in order, apart, and true copies of their parents' text.
void check(std::string_view text, std::span<const Parent> parents, const Alignment& alignment) {
  std::uint64_t covered = 0;
  for (const Run& run : alignment) {
    const std::string_view parent = text_of(parents, run.parent);
    if (run.offset < covered)
      throw Error(ErrorCode::usage, "the runs of an alignment overlap or are out of order");
    covered = std::uint64_t{run.offset} + run.length;
    if (covered > text.size() || std::uint64_t{run.parent_offset} + run.length > parent.size() ||
        text.substr(run.offset, run.length) != parent.substr(run.parent_offset, run.length)) {
      throw Error(ErrorCode::usage, "a run is not a copy of its parent's text");
    }
  }
}

}  // namespace

Alignment normalize(std::string_view text, std::span<const Parent> parents, const Alignment& alignment) {
  check(text, parents, alignment);
  Alignment normal;
  Offset given_end = 0;  // The last run ended here in its parent before it grew.
  // A run that grows takes its bytes from the edit after it, and then from the next runs, in both texts.
  const auto append = [&](Run run) {
    Offset taken = 0;
    if (!normal.empty()) {
      const Run& last = normal.back();
      taken = std::max(run.offset, last.end()) - run.offset;
      if (run.parent == last.parent && run.parent_offset >= given_end) {
        taken = std::max(taken,
                         std::max(run.parent_offset, last.parent_offset + last.length) - run.parent_offset);
      }
    }
    if (taken > 0 && taken >= run.length) return;
    const Offset end = run.parent_offset + run.length;
    run.length += common_prefix(text.substr(run.end()), text_of(parents, run.parent).substr(end));
    if (run.length == 0) return;
    normal.push_back({run.offset + taken, run.length - taken, run.parent, run.parent_offset + taken});
    given_end = end;
  };
  // α₁ may be empty, but only if the texts differ in their first bytes.
  if (!alignment.empty() && alignment.front().offset > 0) append({0, 0, alignment.front().parent, 0});
  for (const Run& run : alignment) append(run);
  return normal;
}

}  // namespace stoa
