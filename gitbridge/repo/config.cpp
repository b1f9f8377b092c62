#include "gitbridge/repo/config.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cstdlib>
#include <filesystem>

#include <stoa/error.hpp>

#include "engine/sorting.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::git {
namespace {

std::string lower_case(std::string text) {
  for (char& letter : text) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

[[noreturn]] void refuse(std::string_view key, const std::string& value, std::string_view wanted) {
  throw Error(ErrorCode::usage, "the setting " + std::string(key) + " is '" + value + "', which is not " +
                                    std::string(wanted) + "; change it with `git config`");
}

std::vector<std::string> standard_files() {
  const std::string home = variable("HOME").value_or("");
  const std::string xdg = variable("XDG_CONFIG_HOME").value_or("");
  return {variable("GIT_CONFIG_SYSTEM").value_or("/etc/gitconfig"),
          variable("GIT_CONFIG_GLOBAL").value_or(home + "/.gitconfig"),
          (xdg.empty() ? home + "/.config" : xdg) + "/git/config"};
}

}  // namespace

Config Config::read(const std::filesystem::path& base) {
  Config config;
  config.files = standard_files();
  const GitResult listing = run_git({"config", "--list", "--show-origin", "-z"});
  if (listing.status != 0) throw Error(ErrorCode::no_repository, listing.reason());
  const std::vector<std::string_view> fields = split(listing.output, '\0');
  for (std::size_t next = 0; next + 1 < fields.size(); next += 2) {
    const std::string_view entry = fields[next + 1];
    const std::string key(entry.substr(0, entry.find('\n')));
    const std::string value(key.size() < entry.size() ? entry.substr(key.size() + 1) : "true");
    std::filesystem::path origin;
    if (fields[next].starts_with("file:")) config.files.push_back(origin = base / fields[next].substr(5));
    if (key.starts_with("include") && key.ends_with(".path")) {
      config.files.push_back(origin.parent_path() / expand_home(value));
      config.conditional = config.conditional || key.starts_with("includeif.");
    }
    if (std::ranges::any_of(split(kept_keys, ' '),
                            [&](std::string_view kept) { return key.starts_with(kept); })) {
      config.entries.emplace_back(key, value);
    }
  }
  sort_distinct(config.files);
  return config;
}

std::optional<std::string> Config::text(std::string_view key) const {
  const auto found =
      std::find_if(entries.rbegin(), entries.rend(), [&](const auto& entry) { return entry.first == key; });
  return found == entries.rend() ? std::nullopt : std::optional(found->second);
}

std::optional<bool> parse_flag(const std::string& value) {
  const std::string word = lower_case(value);
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word.empty() || word == "false" || word == "no" || word == "off") return false;
  char* end = nullptr;
  const long number = std::strtol(word.c_str(), &end, 0);
  return *end == '\0' ? std::optional(number != 0) : std::nullopt;
}

bool Config::flag(std::string_view key, bool otherwise) const {
  const std::optional<std::string> value = text(key);
  if (!value) return otherwise;
  const std::optional<bool> flag = parse_flag(*value);
  if (!flag) refuse(key, *value, "true or false");
  return *flag;
}

std::uint64_t Config::size(std::string_view key, std::uint64_t otherwise) const {
  const std::optional<std::string> value = text(key);
  if (!value) return otherwise;
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(value->data(), value->data() + value->size(), number);
  const std::string unit = lower_case(end);
  const int shift = unit == "k" ? 10 : unit == "m" ? 20 : unit == "g" ? 30 : 0;
  if (error != std::errc() || (shift == 0 && !unit.empty()) || number > UINT64_MAX >> shift) {
    refuse(key, *value, "a size such as 500k or 64m");
  }
  return number << shift;
}

}  // namespace stoa::git
