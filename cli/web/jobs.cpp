#include "cli/web/jobs.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <filesystem>

#include <nlohmann/json.hpp>

#include "base/hex.hpp"

namespace stoa::web {
namespace {

using Choices = std::map<std::string, Words>;

constexpr std::size_t most_results = 5000;

std::string from_base64(std::string_view text) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string bytes;
  unsigned bits = 0;
  unsigned count = 0;
  for (const char digit : text.substr(0, text.find('='))) {
    bits = bits << 6 | static_cast<unsigned>(digits.find(digit));
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes += static_cast<char>(bits >> count);
  }
  return bytes;
}

std::string path_in(const nlohmann::json& record, const std::string& name) {
  return record.contains(name + "_base64") ? from_base64(record.value(name + "_base64", ""))
                                           : record.value(name, "");
}

/// Builds one command line. Each member throws BadRequest.
class Reader {
 public:
  Reader(const Parameters& parameters, const Served& served) : parameters_(parameters), served_(served) {
    for (const auto& [name, value] : parameters) {
      if (value.find('\0') != std::string::npos) throw BadRequest("a parameter holds a NUL");
    }
  }

  Job index() {
    add({served_.stoa, "index", "--json", "--progress"});
    add(served_.many);
    return {.words = std::move(words_), .streams = true};
  }

  Job search() {
    static const Choices forms = {{"stories", {"--story"}}, {"rows", {"--each"}}, {"trend", {"--trend"}}};
    static const Choices modes = {{"", {}},
                                  {"regex", {"-P"}},
                                  {"lines", {"-P", "-U"}},
                                  {"space", {"--ignore-space"}},
                                  {"fuzzy1", {"--fuzzy=1"}},
                                  {"fuzzy2", {"--fuzzy=2"}}};
    static const Choices cases = {{"", {}}, {"any", {"-i"}}, {"smart", {"--smart-case"}}};
    static const Choices switches = {{"", {}}, {"1", {"-w"}}};
    start(served_.stoa);
    add({"grep", "--json", "--progress"});
    choose("form", forms);
    choose("mode", modes);
    choose("case", cases);
    choose("word", switches);
    if (one("form") != "trend") add({"--limit=" + std::to_string(number("limit", most_results))});
    add({"-e", one("q")});
    for (const std::string& revision : all("rev")) {
      if (revision.empty() || revision.starts_with('-'))
        throw BadRequest("a revision cannot be empty or start with a dash");
      add({revision});
    }
    add({"--"});
    add(paths());
    return {.words = std::move(words_), .variables = variables(), .streams = true};
  }

  Job file() {
    const Words named = paths();
    if (named.size() != 1) throw BadRequest("a file needs one path");
    start("git");
    add({"cat-file", "blob", commit() + ':' + named.front()});
    return {std::move(words_), variables()};
  }

  Job diff() {
    start("git");
    add({"--literal-pathspecs",
         "-c",
         "core.quotePath=false",
         "show",
         "--no-ext-diff",
         "--no-textconv",
         "--no-color",
         "--no-show-signature",
         "--no-follow",
         "--no-relative",
         "--encoding=UTF-8",
         "--format=fuller",
         "--date=iso",
         "--diff-merges=first-parent",
         "--submodule=short",
         "--src-prefix=a/",
         "--dst-prefix=b/",
         "-M",
         "-p",
         commit(),
         "--"});
    add(paths());
    return {std::move(words_), variables()};
  }

  /// Lists each tag and branch, with the date of its commit.
  Job refs() {
    start("git");
    add({"for-each-ref", "--format=%(refname) %(authordate:unix)%(*authordate:unix)", "refs/tags",
         "refs/heads"});
    return {std::move(words_), variables()};
  }

 private:
  Words all(const std::string& name) const {
    Words values;
    for (const auto& [key, value] : parameters_) {
      if (key == name) values.push_back(value);
    }
    return values;
  }

  std::string one(const std::string& name) const {
    const Words values = all(name);
    if (values.size() > 1) throw BadRequest(name + " is given twice");
    return values.empty() ? "" : values.front();
  }

  std::size_t number(const std::string& name, std::size_t most) const {
    const std::string text = one(name);
    std::size_t value = 0;
    const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (fault != std::errc() || end != text.data() + text.size() || value > most)
      throw BadRequest(name + " must be a number up to " + std::to_string(most));
    return value;
  }

  std::string commit() const {
    const std::string name = one("commit");
    if ((name.size() != 40 && name.size() != 64) || name.find_first_not_of(hex_digits) != std::string::npos)
      throw BadRequest("commit must be a whole id");
    return name + "^{commit}";
  }

  /// Returns the paths of the request, and refuses any that lead out of a commit's tree. git would look at
  /// the disk for an absolute one.
  Words paths() const {
    Words named = all("path");
    const auto is_outside = [](const std::string& path) {
      const std::size_t magic = path.starts_with(":(")  ? path.find(')') + 1
                                : path.starts_with(':') ? path.find_first_not_of("/!^", 1)
                                                        : 0;
      const std::string rest = '/' + path.substr(std::min(magic, path.size())) + '/';
      return path.empty() || rest.starts_with("//") || rest.starts_with("/:/") ||
             rest.find("/../") != std::string::npos;
    };
    if (std::ranges::any_of(named, is_outside))
      throw BadRequest("a path must lie inside the repository, and count from its root");
    return named;
  }

  const ServedRepository& repository() const {
    return served_.repositories[number("repo", served_.repositories.size() - 1)];
  }

  /// Returns the changes to the environment under which git finds the chosen repository, and never fetches.
  Words variables() const {
    Words set = {"GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=", "GIT_OPTIONAL_LOCKS=0"};
    const ServedRepository& chosen = repository();
    // The settings of a submodule that is not checked out may name a work tree that is gone.
    const bool is_kept_submodule = chosen.git_dir == chosen.work_tree;
    // It was accepted as the options named it, but safe.bareRepository may keep git from finding it by
    // itself.
    const bool is_named_and_bare = !served_.many.empty() && chosen.work_tree.empty();
    if (is_kept_submodule || is_named_and_bare || is_named_by_variables()) {
      set.insert(set.end(),
                 {"GIT_DIR=" + chosen.git_dir,
                  chosen.work_tree.empty() ? "GIT_WORK_TREE" : "GIT_WORK_TREE=" + chosen.work_tree});
    } else {
      set.insert(set.end(), {"GIT_DIR", "GIT_WORK_TREE"});
    }
    return set;
  }

  static bool is_named_by_variables() {
    return std::getenv("GIT_DIR") != nullptr || std::getenv("GIT_WORK_TREE") != nullptr;
  }

  void start(const std::string& program) {
    add({program, "-C", repository().work_tree.empty() ? repository().git_dir : repository().work_tree});
  }

  void add(const Words& more) { words_.insert(words_.end(), more.begin(), more.end()); }

  void choose(const std::string& name, const Choices& choices) {
    const auto chosen = choices.find(one(name));
    if (chosen == choices.end()) throw BadRequest("there is no such " + name);
    add(chosen->second);
  }

  const Parameters& parameters_;
  const Served& served_;
  Words words_;
};

}  // namespace

Served find_repositories(const std::string& stoa, const Words& many) {
  Words words = {stoa, "status", "--json"};
  words.insert(words.end(), many.begin(), many.end());
  std::string output;
  for (const Child status(words, {}, Child::Errors::inherited);
       status.read(output, std::chrono::seconds(1));) {
  }
  Served served{stoa, many};
  for (std::size_t begin = 0, end = output.find('\n'); end != std::string::npos;
       end = output.find('\n', begin)) {
    const auto record = nlohmann::json::parse(output.substr(begin, end - begin));
    begin = end + 1;
    if (record.value("type", "") == "error")
      served.troubles.push_back(record.value("repo", ".") + ": " + record.value("message", ""));
    if (record.value("type", "") != "status") continue;
    ServedRepository repository{record.value("repo", "."), path_in(record, "git_dir"),
                                path_in(record, "work_tree")};
    if (repository.name == ".")
      repository.name =
          std::filesystem::path(record.value(repository.work_tree.empty() ? "git_dir" : "work_tree", ""))
              .filename()
              .string();
    served.repositories.push_back(std::move(repository));
  }
  return served;
}

std::string describe(const Served& served) {
  Words names(served.repositories.size());
  std::ranges::transform(served.repositories, names.begin(), &ServedRepository::name);
  return nlohmann::json{{"names", names}, {"troubles", served.troubles}}.dump();
}

std::optional<Job> job_for(const std::string& path, const Parameters& parameters, const Served& served) {
  static const std::map<std::string, Job (Reader::*)()> jobs = {{"/index", &Reader::index},
                                                                {"/search", &Reader::search},
                                                                {"/file", &Reader::file},
                                                                {"/diff", &Reader::diff},
                                                                {"/refs", &Reader::refs}};
  const auto job = jobs.find(path);
  if (job == jobs.end()) return std::nullopt;
  Reader reader(parameters, served);
  return (reader.*job->second)();
}

}  // namespace stoa::web
