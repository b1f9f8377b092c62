#include "gitbridge/overview/ref_names.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/strings.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::git {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

std::size_t digits_at(std::string_view text, std::size_t at) {
  return std::min(text.find_first_not_of(decimal_digits, at), text.size()) - at;
}

}  // namespace

std::string_view short_name(std::string_view ref) {
  for (const std::string_view prefix : {tag_prefix, branch_prefix, remote_prefix}) {
    if (ref.starts_with(prefix)) return ref.substr(prefix.size());
  }
  return ref;
}

// A number that starts with a zero is read as a fraction: 000 < 00 < 01 < 010 < 09 < 0 < 1 < 9 < 10.
bool is_earlier_version(std::string_view one, std::string_view other) {
  // Only the number in which they first differ matters. `shared` is the start of it that both have.
  const std::size_t at = common_prefix(one, other);
  const std::size_t start = one.substr(0, at).find_last_not_of(decimal_digits) + 1;
  const std::string_view shared = one.substr(start, at - start);
  const std::size_t own_digits = digits_at(one, at);
  const std::size_t other_digits = digits_at(other, at);
  const bool are_whole = shared.empty()
                             ? own_digits > 0 && other_digits > 0 && one[at] != '0' && other[at] != '0'
                             : shared.front() != '0';
  // Of two whole numbers the shorter is smaller. Of two fractions, one that is only zeros comes after a
  // longer.
  if (are_whole && own_digits != other_digits) return own_digits < other_digits;
  const bool only_zeros = !shared.empty() && shared.find_first_not_of('0') == std::string_view::npos;
  if (only_zeros && (own_digits == 0) != (other_digits == 0)) return own_digits > 0;
  return one.substr(at) < other.substr(at);
}

void sort_by_version(std::vector<NamedCommit>& refs, const Config& config) {
  std::ranges::sort(refs, is_earlier_version, &NamedCommit::name);
  if (std::ranges::none_of(config.entries,
                           [](const auto& entry) { return entry.first.starts_with("versionsort."); }))
    return;
  const std::string listed = git_output({"for-each-ref", "--sort=version:refname", "--format=%(refname)"});
  std::unordered_map<std::string_view, std::size_t> places;
  for (const std::string_view name : split(listed)) places.emplace(name, places.size());
  std::ranges::stable_sort(refs, {}, [&](const NamedCommit& ref) {
    const auto place = places.find(ref.name);
    return place != places.end() ? place->second : places.size();
  });
}

}  // namespace stoa::git
