#include "gitbridge/repo/config.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <future>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "base/strings.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/forge.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::git {
namespace {

[[noreturn]] void refuse(std::string_view key, const std::string& value, std::string_view wanted) {
  throw Error(ErrorCode::usage, "the setting " + std::string(key) + " is '" + value + "', which is not " +
                                    std::string(wanted) + "; change it with `git config`");
}

bool starts_with_any(std::string_view text, std::string_view starts) {
  return std::ranges::any_of(split(starts, ' '),
                             [&](std::string_view start) { return text.starts_with(start); });
}

/// Returns the path of the system's settings, or an empty one if git does not tell. Its place is built into
/// git, and no listing shows it while it is absent or empty, but every git names it to an editor.
std::string system_file() {
  if (const auto moved = variable("GIT_CONFIG_SYSTEM")) return *moved;
  const GitResult named = run_git({"config", "--system", "--edit"}, {}, {"GIT_EDITOR=echo"});
  return named.status == 0 ? std::string(trimmed(named.output)) : "";
}

std::vector<std::string> global_files() {
  const std::string home = variable("HOME").value_or("");
  const std::string xdg = variable("XDG_CONFIG_HOME").value_or("");
  return {variable("GIT_CONFIG_GLOBAL").value_or(home + "/.gitconfig"),
          (xdg.empty() ? home + "/.config" : xdg) + "/git/config"};
}

/// Returns whether a path has magic such as `:(optional)`. git ignores such a path while its file is absent,
/// so its meaning can change while the settings stay the same.
bool has_magic(const std::string& path) { return path.starts_with(":("); }

/// Asks git what `%(prefix)/` and the like stand for. Returns an empty path for an optional file that is
/// absent.
std::string with_placeholders_resolved(const std::string& path) {
  if (!starts_with_any(path, "%( :(")) return path;
  const GitResult resolved = run_git({"-c", "stoa.path=" + path, "config", "--type=path", "-z", "stoa.path"});
  if (resolved.status != 0) return has_magic(path) ? "" : path;
  return resolved.output.substr(0, resolved.output.find('\0'));
}

/// Notes the file that an include names, and whether a stamp can cover the condition for it.
void note_include(Config& config, const std::string& key, const std::string& value,
                  const std::filesystem::path& folder) {
  config.files.push_back(folder / expand_home(with_placeholders_resolved(value)));
  config.opaque |= has_magic(value);
  if (!key.starts_with("includeif.")) return;
  config.conditional = true;
  const bool understood = starts_with_any(
      key, "includeif.gitdir: includeif.gitdir/i: includeif.onbranch: includeif.hasconfig:remote.*.url:");
  config.opaque = config.opaque || !understood;
}

}  // namespace

Config Config::read(const std::filesystem::path& base) {
  Config config;
  config.files = global_files();
  const bool reads_system = !parse_flag(variable("GIT_CONFIG_NOSYSTEM").value_or("")).value_or(false);
  std::future<std::string> system = std::async(
      reads_system ? std::launch::async | std::launch::deferred : std::launch::deferred, system_file);
  const GitResult listing = run_git({"config", "--list", "--show-origin", "-z"});
  if (listing.status != 0) throw Error(ErrorCode::no_repository, listing.reason());
  const std::vector<std::string_view> fields = split(listing.output, '\0');
  // Each setting is two fields: its origin, and its key with any value after a line break.
  for (std::size_t next = 0; next + 1 < fields.size(); next += 2) {
    const std::string_view entry = fields[next + 1];
    const std::string key(entry.substr(0, entry.find('\n')));
    const std::string value(key.size() < entry.size() ? entry.substr(key.size() + 1) : "true");
    std::filesystem::path origin;
    if (fields[next].starts_with("file:")) {
      origin = base / fields[next].substr(5);
      config.files.push_back(origin);
    }
    if (key.starts_with("include") && key.ends_with(".path"))
      note_include(config, key, value, origin.parent_path());
    if (key == "stoa.indexdir" || key == "core.attributesfile" || key == "mailmap.file" ||
        key == "blame.ignorerevsfile") {
      config.entries.emplace_back(key, with_placeholders_resolved(value));
      config.opaque |= has_magic(value);
    } else if (key == "stoa.forgeurl" || (key.starts_with("remote.") && key.ends_with(".url"))) {
      // A remote that was added by its address has that for a name.
      if (key.find_first_of(":@") == std::string::npos)
        config.entries.emplace_back(key, web_address_of(value));
    } else if (starts_with_any(key, kept_keys)) {
      config.entries.emplace_back(key, value);
    } else if (starts_with_any(key, named_keys)) {
      config.entries.emplace_back(key, "");
    }
  }
  if (reads_system) {
    config.files.emplace_back(system.get());
    config.opaque |= config.files.back().empty();
  }
  sort_distinct(config.files);
  return config;
}

std::optional<std::string> Config::text(std::string_view key) const {
  const auto found =
      std::find_if(entries.rbegin(), entries.rend(), [&](const auto& entry) { return entry.first == key; });
  return found == entries.rend() ? std::nullopt : std::optional(found->second);
}

std::optional<std::filesystem::path> Config::path(std::string_view key) const {
  const std::string value = text(key).value_or("");
  return value.empty() ? std::nullopt : std::optional(expand_home(value));
}

std::optional<std::int64_t> parse_number(const std::string& value) {
  char* end = nullptr;
  errno = 0;
  const std::int64_t number = std::strtoll(value.c_str(), &end, 0);
  if (errno != 0 || end == value.c_str()) return std::nullopt;
  const std::string unit = lower_case(end);
  const int shift = unit == "k" ? 10 : unit == "m" ? 20 : unit == "g" ? 30 : 0;
  if ((shift == 0 && !unit.empty()) || number > INT64_MAX >> shift || number < INT64_MIN >> shift)
    return std::nullopt;
  return number * (std::int64_t{1} << shift);
}

std::optional<bool> parse_flag(const std::string& value) {
  const std::string word = lower_case(value);
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word.empty() || word == "false" || word == "no" || word == "off") return false;
  const std::optional<std::int64_t> number = parse_number(word);
  return number ? std::optional(*number != 0) : std::nullopt;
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
  const std::optional<std::int64_t> number = parse_number(*value);
  if (!number || *number < 0) refuse(key, *value, "a size such as 500k or 64m");
  return static_cast<std::uint64_t>(*number);
}

}  // namespace stoa::git
