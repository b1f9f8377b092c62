#include "gitbridge/overview/releases.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <functional>
#include <unordered_map>

#include "base/strings.hpp"
#include "gitbridge/overview/ref_names.hpp"
#include "gitbridge/repo/files.hpp"

namespace stoa::git {
namespace {

constexpr std::string_view version_digits = "0123456789";
constexpr std::string_view tag_separators = "-_./@+";

/// A suffix that is not known, as in 1.0.2k or 1.0.post1, comes after the release.
enum class Stage { development, alpha, beta, preview, candidate, release, patched };

struct TagVersion {
  std::string family;
  std::array<std::uint64_t, 6> numbers{};
  Stage stage = Stage::release;
  std::uint32_t tag = 0;
  std::size_t family_size = 0;
};

bool separates(char byte) { return tag_separators.find(byte) != std::string_view::npos; }

/// A digit within a word, as in log4j-2.1, starts the version only if no other can.
std::size_t start_of_version(std::string_view name) {
  const auto starts_word = [&](std::size_t at) { return at == 0 || separates(name[at - 1]); };
  const std::size_t first = name.find_first_of(version_digits);
  for (std::size_t at = first; at != std::string_view::npos;
       at = name.find_first_of(version_digits, at + 1)) {
    if (starts_word(at) || ((name[at - 1] == 'v' || name[at - 1] == 'r') && starts_word(at - 1))) return at;
  }
  return first;
}

std::string_view family_of(std::string_view prefix) {
  for (const std::string_view folder : {"rel/", "release/", "releases/"}) {
    if (prefix.starts_with(folder)) prefix.remove_prefix(folder.size());
  }
  if (prefix.ends_with('v') && (prefix.size() == 1 || separates(prefix[prefix.size() - 2])))
    prefix.remove_suffix(1);
  prefix = prefix.substr(0, prefix.find_last_not_of(tag_separators) + 1);
  return lists_word(" v r rel release releases version ", prefix) ? std::string_view() : prefix;
}

Stage stage_of(std::string_view suffix) {
  if (suffix.empty()) return Stage::release;
  suffix.remove_prefix(std::min(suffix.find_first_not_of(tag_separators), suffix.size()));
  const std::string_view word = suffix.substr(0, suffix.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
  const bool is_numbered = word.size() < suffix.size();
  if (lists_word(" dev snapshot nightly canary next ", word)) return Stage::development;
  if (word == "alpha" || (word == "a" && is_numbered)) return Stage::alpha;
  if (word == "beta" || (word == "b" && is_numbered)) return Stage::beta;
  if (lists_word(" pre preview ", word) || (word == "m" && is_numbered)) return Stage::preview;
  return word == "rc" ? Stage::candidate : Stage::patched;
}

TagVersion version_of(const std::string& tag_name, std::uint32_t tag) {
  const std::string name = lower_case(tag_name);
  const std::size_t start = start_of_version(name);
  // A tag without a number is a family of its own. No other family has a space in its name.
  if (start == std::string_view::npos) return {.family = "~ " + tag_name, .tag = tag};
  TagVersion version{.family = std::string(family_of(std::string_view(name).substr(0, start))), .tag = tag};
  std::string_view rest = std::string_view(name).substr(start);
  for (std::uint64_t& number : version.numbers) {
    if (rest == "x") {
      // 2.0.x stands for the end of its series.
      number = UINT64_MAX;
      return version;
    }
    rest.remove_prefix(std::from_chars(rest.data(), rest.data() + rest.size(), number).ptr - rest.data());
    const bool goes_on = rest.size() > 1 && separates(rest[0]) &&
                         (version_digits.find(rest[1]) != std::string_view::npos || rest.substr(1) == "x");
    if (!goes_on) break;
    rest.remove_prefix(1);
  }
  version.stage = stage_of(rest);
  return version;
}

}  // namespace

Releases::Releases(std::vector<std::string> names) : ranks_(names.size()) {
  std::vector<TagVersion> versions;
  versions.reserve(names.size());
  for (std::uint32_t tag = 0; tag < names.size(); ++tag) versions.push_back(version_of(names[tag], tag));
  std::ranges::sort(versions, [&](const TagVersion& one, const TagVersion& other) {
    if (const int order = one.family.compare(other.family); order != 0) return order < 0;
    if (one.numbers != other.numbers) return one.numbers < other.numbers;
    return one.stage != other.stage ? one.stage < other.stage
                                    : is_earlier_version(names[one.tag], names[other.tag]);
  });
  std::unordered_map<std::string, std::size_t> sizes;
  for (const TagVersion& version : versions) ++sizes[version.family];
  for (TagVersion& version : versions) version.family_size = sizes[version.family];
  std::ranges::stable_sort(versions, std::greater(), &TagVersion::family_size);
  for (std::uint32_t rank = 0; rank < versions.size(); ++rank) {
    ranks_[versions[rank].tag] = rank;
    names_.push_back(std::move(names[versions[rank].tag]));
    starts_family_.push_back(rank == 0 || versions[rank].family != versions[rank - 1].family);
  }
}

std::vector<ReleaseRange> Releases::ranges_of(std::span<const std::uint32_t> tags) const {
  std::vector<bool> is_held(names_.size());
  for (const std::uint32_t tag : tags) is_held[ranks_[tag]] = true;
  std::vector<ReleaseRange> ranges;
  for (std::size_t next = 0; next < names_.size(); ++next) {
    if (!is_held[next]) continue;
    const std::size_t first = next;
    while (next + 1 < names_.size() && is_held[next + 1] && !starts_family_[next + 1]) ++next;
    ranges.push_back({names_[first], names_[next], next + 1 - first});
  }
  return ranges;
}

}  // namespace stoa::git
