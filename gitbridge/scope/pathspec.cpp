#include "gitbridge/scope/pathspec.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include <stoa/error.hpp>

#include "gitbridge/repo/config.hpp"
#include "gitbridge/repo/files.hpp"

namespace stoa::git {
namespace {

namespace fs = std::filesystem;

struct Magic {
  bool top = false;
  bool literal = false;
  bool glob = false;
  bool ignore_case = false;
  bool exclude = false;
};

/// A path from the root, of which the first `prefix_size` bytes came from the current folder.
struct RootedPath {
  std::string path;
  std::size_t prefix_size = 0;
};

[[noreturn]] void refuse(std::string_view spec, const std::string& reason) {
  throw Error(ErrorCode::usage, "bad pathspec '" + std::string(spec) + "': " + reason);
}

char lower(char byte) { return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte + ('a' - 'A')) : byte; }

/// Reads a variable as git reads a boolean.
bool is_set(const char* name) {
  const std::string value = variable(name).value_or("");
  const std::optional<bool> flag = parse_flag(value);
  if (!flag)
    throw Error(ErrorCode::usage, std::string(name) + " is '" + value + "', which is not true or false");
  return *flag;
}

void set_by_name(Magic& magic, std::string_view name, std::string_view spec) {
  if (name == "top") {
    magic.top = true;
  } else if (name == "literal") {
    magic.literal = true;
  } else if (name == "glob") {
    magic.glob = true;
  } else if (name == "icase") {
    magic.ignore_case = true;
  } else if (name == "exclude") {
    magic.exclude = true;
  } else if (name == "attr" || name.starts_with("attr:")) {
    refuse(spec,
           "'attr' magic is not supported, since attributes change from commit to commit; name the paths");
  } else if (!name.empty()) {
    refuse(spec,
           "unknown magic '" + std::string(name) + "'; there are top, literal, glob, icase and exclude");
  }
}

/// Reads `:(name,name)`, and returns what follows.
std::string_view read_long_magic(std::string_view spec, Magic& magic) {
  const std::size_t close = spec.find(')');
  if (close == std::string_view::npos) refuse(spec, "the magic lacks its ')'");
  for (std::size_t begin = 2; begin < close;) {
    const std::size_t end = std::min(spec.find(',', begin), close);
    set_by_name(magic, spec.substr(begin, end - begin), spec);
    begin = end + 1;
  }
  return spec.substr(close + 1);
}

/// Reads a form such as `:!` or `:/!:`, and returns what follows.
std::string_view read_short_magic(std::string_view spec, Magic& magic) {
  constexpr std::string_view reserved = "\"#%&',-;<=>@_`~";
  const std::size_t end = std::min(spec.find_first_not_of("/!^", 1), spec.size());
  magic.top = spec.find('/') < end;
  magic.exclude = spec.find_first_of("!^") < end;
  const std::string_view rest = spec.substr(end);
  if (rest.find_first_of(reserved) == 0) {
    refuse(spec, std::string("git reserves '") + rest[0] + "' for magic; put a ':' before it");
  }
  return rest.substr(rest.starts_with(':') ? 1 : 0);
}

/// The magic of a pathspec and of the environment, and the path that follows it.
std::pair<Magic, std::string_view> read_magic(std::string_view spec) {
  if (spec.empty()) refuse(spec, "it is empty; use . for all of the current folder");
  const bool all_glob = is_set("GIT_GLOB_PATHSPECS");
  const bool no_glob = is_set("GIT_NOGLOB_PATHSPECS");
  if (all_glob && no_glob) refuse(spec, "GIT_GLOB_PATHSPECS and GIT_NOGLOB_PATHSPECS are both set");
  Magic magic{.ignore_case = is_set("GIT_ICASE_PATHSPECS")};
  if (is_set("GIT_LITERAL_PATHSPECS")) {
    if (all_glob || magic.ignore_case)
      refuse(spec, "GIT_LITERAL_PATHSPECS is set along with another of its kind");
    return {{.literal = true}, spec};
  }

  std::string_view path = spec;
  if (spec.starts_with(':'))
    path = spec.starts_with(":(") ? read_long_magic(spec, magic) : read_short_magic(spec, magic);
  if (magic.literal && magic.glob) refuse(spec, "it cannot be both literal and glob");
  if (!magic.literal && !magic.glob) {
    magic.glob = all_glob;
    magic.literal = no_glob;
  }
  return {magic, path};
}

/// Follows `relative` from a folder, by its letters alone. None if that leads above the root.
std::optional<RootedPath> follow(std::string_view folder, std::string_view relative) {
  RootedPath rooted{std::string(folder), folder.size()};
  while (!relative.empty()) {
    const std::string_view part = relative.substr(0, std::min(relative.find('/'), relative.size() - 1) + 1);
    relative.remove_prefix(part.size());
    if (part == ".." || part == "../") {
      if (rooted.path.empty()) return std::nullopt;
      rooted.path.pop_back();
      rooted.path.resize(rooted.path.rfind('/') + 1);
      rooted.prefix_size = std::min(rooted.prefix_size, rooted.path.size());
    } else if (part != "/" && part != "." && part != "./") {
      rooted.path += part;
    }
  }
  return rooted;
}

/// The part of an absolute path below the work tree, to which symbolic links may lead.
std::optional<RootedPath> within(const fs::path& work_tree, std::string_view absolute) {
  const std::optional<RootedPath> normal = follow("", absolute);
  if (!normal || work_tree.empty()) return std::nullopt;
  const std::string path = "/" + normal->path;
  for (std::size_t end = 0; end < path.size();) {
    end = std::min(path.find('/', end), path.size() - 1) + 1;
    std::error_code unreadable;
    if (fs::equivalent(path.substr(0, end), work_tree, unreadable)) return RootedPath{path.substr(end)};
  }
  return std::nullopt;
}

}  // namespace

Pathspec::Pathspec(const std::vector<std::string>& specs, std::string_view prefix,
                   const fs::path& work_tree) {
  for (const std::string& spec : specs) {
    const auto [magic, path] = read_magic(spec);
    std::optional<RootedPath> rooted = RootedPath{std::string(path)};
    if (!magic.top) rooted = path.starts_with('/') ? within(work_tree, path) : follow(prefix, path);
    if (!rooted) refuse(spec, "it lies outside the repository");

    Item item{.path = std::move(rooted->path),
              .prefix_size = rooted->prefix_size,
              .ignore_case = magic.ignore_case,
              .by_folders = magic.glob};
    const std::size_t first_wildcard = item.path.find_first_of("*?[\\", item.prefix_size);
    if (!magic.literal && first_wildcard != std::string::npos) {
      item.plain_size = first_wildcard;
      item.wildcards = Glob(item.path.substr(first_wildcard),
                            {.by_folders = magic.glob, .ignore_case = magic.ignore_case});
    }
    (magic.exclude ? excluded_ : included_).push_back(std::move(item));
  }
  if (included_.empty()) included_.push_back(Item{});
}

bool Pathspec::is_exclusion(std::string_view spec) { return read_magic(spec).first.exclude; }

void Pathspec::ignore_case() {
  for (std::vector<Item>* items : {&included_, &excluded_}) {
    for (Item& item : *items) {
      item.ignore_case = true;
      if (item.wildcards) item.wildcards = Glob(item.path.substr(item.plain_size), {item.by_folders, true});
    }
  }
}

Pathspec Pathspec::below(std::vector<std::string> folders) && {
  folders_ = std::move(folders);
  return std::move(*this);
}

std::optional<std::string> Pathspec::sole_path() const {
  const Item& item = included_.front();
  if (included_.size() > 1 || !excluded_.empty() || item.wildcards || item.ignore_case || item.path.empty())
    return std::nullopt;
  return item.path;
}

bool Pathspec::matches(std::string_view path) const {
  if (std::ranges::find(files_, path) != files_.end()) return true;
  const auto any_matches = [](const std::vector<Item>& items, std::string_view file) {
    return std::ranges::any_of(items, [&](const Item& item) { return item.matches(file); });
  };
  if (folders_.empty()) return any_matches(included_, path) && !any_matches(excluded_, path);
  if (any_matches(excluded_, folders_.front() + std::string(path))) return false;
  return std::ranges::any_of(folders_, [&](const std::string& folder) {
    const std::string whole = folder + std::string(path);
    return any_matches(included_, whole) && !any_matches(excluded_, whole);
  });
}

bool Pathspec::matches_everything() const {
  return excluded_.empty() &&
         std::ranges::any_of(included_, [](const Item& item) { return item.path.empty(); });
}

/// Even with wildcards, a pathspec also names the file or folder that is spelled just like it.
bool Pathspec::Item::matches(std::string_view file) const {
  const auto agrees = [&](std::size_t size) {
    const std::string_view start = std::string_view(path).substr(0, size);
    if (!ignore_case) return file.starts_with(start);
    return file.starts_with(start.substr(0, prefix_size)) &&
           std::ranges::equal(start, file.substr(0, size), {}, lower, lower);
  };
  if (path.empty()) return true;
  if (agrees(path.size()) && (file.size() == path.size() || path.back() == '/' || file[path.size()] == '/')) {
    return true;
  }
  return wildcards && agrees(plain_size) && wildcards->matches(file.substr(plain_size));
}

}  // namespace stoa::git
