// The command `files`.
#include <algorithm>
#include <map>
#include <set>

#include "tests/cli/checks.hpp"
#include "tests/support/random_history.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {
namespace {

/// Works out what `files` must print from the tree of every commit.
class BruteForce {
 public:
  BruteForce(ScratchRepo& repo, const PlannedHistory& history, const std::vector<std::string>& names,
             const Arguments& revisions)
      : repo_(repo), history_(history), names_(names), trees_(trees_of(history)) {
    for (const std::string& name : lines_of(repo.git(joined({"rev-list", "--date-order"}, revisions))))
      selected_.push_back(number_of(name));
  }

  /// Returns the rows for the paths that contain `part`. `tip` is HEAD, or the commit in its place. The
  /// removals are taken from the records, which are checked apart.
  std::string rows(const std::string& part, std::size_t tip, const Arguments& options = {}) const {
    std::map<std::string, std::string> last_versions;
    for (const Record& file : records_in(output_of(repo_, joined({"files", "--json"}, options)), "file"))
      last_versions[file.path()] = last_version(file.path(), tip, file.list("removed"));
    std::string rows;
    std::set<std::string> seen;
    for (const std::size_t commit : selected_) {
      for (const auto& [path, text] : trees_[commit]) {
        if (contains(path, part) && text == last_versions.at(path) && seen.insert(path).second)
          rows.append(names_[commit]).append(":").append(path) += '\n';
      }
    }
    return rows;
  }

 private:
  std::size_t number_of(const std::string& name) const {
    return static_cast<std::size_t>(std::ranges::find(names_, name) - names_.begin());
  }

  std::optional<std::string> version_in(std::size_t commit, const std::string& path) const {
    if (!trees_[commit].contains(path)) return std::nullopt;
    return trees_[commit].at(path);
  }

  std::string last_version(const std::string& path, std::size_t tip,
                           const std::vector<std::string>& removals) const {
    if (const auto living = version_in(tip, path)) return *living;
    std::vector<std::string> held;
    std::vector<std::string> written;
    for (const std::size_t commit : selected_) {
      const std::optional<std::string> version = version_in(commit, path);
      if (!version) continue;
      held.push_back(*version);
      const auto has_it = [&](std::size_t parent) { return version_in(parent, path) == version; };
      if (std::ranges::none_of(history_[commit].parents, has_it)) written.push_back(*version);
    }
    std::vector<std::string> removed;
    for (const std::string& removal : removals) {
      for (const std::size_t parent : history_[number_of(removal)].parents) {
        const std::optional<std::string> version = version_in(parent, path);
        if (version && std::ranges::count(held, *version) > 0) removed.push_back(*version);
      }
    }
    for (const std::string& version : written) {
      if (removed.empty() || std::ranges::count(removed, version) > 0) return version;
    }
    return removed.empty() ? held.front() : removed.front();
  }

  ScratchRepo& repo_;
  const PlannedHistory& history_;
  const std::vector<std::string>& names_;
  std::vector<Tree> trees_;
  std::vector<std::size_t> selected_;
};

TEST_CASE("files lists each path with the newest commit that has its last version") {
  ScratchRepo repo;
  const PlannedHistory history = random_history(41, 40);
  const std::vector<std::string> names = repo.load(history);
  const BruteForce all(repo, history, names, {"--all"});
  for (const std::size_t head : {10, 25, 39}) {
    repo.git({"symbolic-ref", "HEAD", "refs/heads/b" + std::to_string(head)});
    CHECK(output_of(repo, {"files"}) == all.rows("", head));
  }
  CHECK(output_of(repo, {"files", "-i", "RC/"}) == all.rows("rc/", 39));
  CHECK(output_of(repo, {"files", "-i", "*.C", "--revision", "b5..b20"}) ==
        BruteForce(repo, history, names, {"b5..b20"}).rows(".c", 20, {"--revision", "b5..b20"}));
  CHECK(output_of(repo, {"files", "--", "src"}) == all.rows("src/", 39));
  CHECK_LACKS(output_of(repo, {"files", "c", ":!src"}), "src/");
  CHECK(lines_of(output_of(repo, {"files", "--limit=2", "-z"}), '\0').size() == 2);
  CHECK(repo.stoa({"files", "absent"}).status == 1);

  const std::vector<Tree> trees = trees_of(history);
  const std::vector<Record> files = records_in(output_of(repo, {"files", "--json"}), "file");
  CHECK(files.size() > 4);
  for (const Record& file : files) {
    std::set<std::string> added;
    std::set<std::string> removed;
    for (std::size_t commit = 0; commit < history.size(); ++commit) {
      std::size_t holders = 0;
      for (const std::size_t parent : history[commit].parents) holders += trees[parent].count(file.path());
      const bool has_it = trees[commit].contains(file.path());
      if (has_it && holders == 0) added.insert(names[commit]);
      if (!has_it && holders > 0 && holders == history[commit].parents.size()) removed.insert(names[commit]);
    }
    const std::vector<std::string> said_added = file.list("added");
    CHECK(std::set(said_added.begin(), said_added.end()) == added);
    for (const std::string& commit : removed) CHECK_HAS(file.text("removed"), commit);
  }
}

TEST_CASE("files never offers a stale copy from a side branch") {
  ScratchRepo repo;
  const Files drafts = {{"kept", "draft\n"}, {"deleted", "draft\n"}, {"deleted twice", "draft\n"}};
  const Files finals = {{"kept", "final\n"}, {"deleted", "final\n"}, {"deleted twice", "final\n"}};
  repo.load({{"main", {}, drafts},
             {"main", {0}, finals},
             {"main", {1}, {{"deleted", std::nullopt}, {"deleted twice", std::nullopt}}},
             {"feature", {0}, {{"unmerged", "draft\n"}}},
             {"feature", {3}, {{"unmerged", "final\n"}}},
             {"stale", {3}, {{"other", "final\n"}}},
             {"stale", {5}, {{"deleted twice", std::nullopt}}}});
  const std::vector<std::string> rows = lines_of(output_of(repo, {"files"}));
  CHECK(rows.size() == 5);
  for (const std::string& row : rows) CHECK_MESSAGE(repo.git({"show", row}) == "final", row);
  CHECK(repo.git({"show", lines_of(output_of(repo, {"files", "kept", "--revision=stale"})).at(0)}) ==
        "draft");
}

TEST_CASE("a name with wildcards is both a part of a path and a pathspec") {
  ScratchRepo repo;
  const std::string commit =
      repo.commit({{"pages/[slug].tsx", "a\n"}, {"s.tsx", "b\n"}, {"why?/:id.js", "c\n"}, {"other", "d\n"}});
  CHECK(output_of(repo, {"files", "[slug].tsx"}) == commit + ":pages/[slug].tsx\n" + commit + ":s.tsx\n");
  CHECK(output_of(repo, {"files", "-i", "/[SLUG]."}) == commit + ":pages/[slug].tsx\n");
  CHECK(output_of(repo, {"files", "[slug].tsx", ":!pages"}) == commit + ":s.tsx\n");
  for (const char* name : {"y?/", ":id"})
    CHECK(output_of(repo, {"files", name}) == commit + ":why?/:id.js\n");
  CHECK(lines_of(output_of(repo, {"files", ":!*.tsx"})).size() == 2);
}

/// Returns the paths at which `grep --follow` finds "needle".
std::set<std::string> followed_paths(const ScratchRepo& repo, const std::string& path) {
  std::set<std::string> paths;
  for (const Record& match :
       records_in(output_of(repo, {"grep", "--json", "--follow", "needle", "--", path}), "match"))
    paths.insert(match.path());
  return paths;
}

std::string renamed_to(const ScratchRepo& repo, const std::string& path) {
  return only_record(output_of(repo, {"files", "--json", "--", path}), "file").text("renamed_to");
}

TEST_CASE("renames are kept in a subtree merge") {
  ScratchRepo repo;
  const std::string core = filler("core") + "needle\n";
  const std::string notes = filler("notes") + "needle\n";
  repo.load({{"library", {}, {{"first.c", core}, {"README", notes}}},
             {"library", {0}, {{"first.c", std::nullopt}, {"core.c", core}}},
             {"main", {}, {{"README", "the application\n"}}},
             {"main", {2, 1}, {{"lib/core.c", core + "more\n"}, {"lib/README", notes}}}});
  CHECK(followed_paths(repo, "lib/core.c") == std::set<std::string>{"first.c", "core.c", "lib/core.c"});
  CHECK(followed_paths(repo, "lib/README") == std::set<std::string>{"README", "lib/README"});
  CHECK(renamed_to(repo, "core.c") == "lib/core.c");
}

TEST_CASE("renames are kept among more files than git compares, or else that is said") {
  ScratchRepo repo;
  repo.git({"config", "diff.renameLimit", "3"});
  Files before;
  Files after;
  for (const std::string name : {"a", "b", "c", "d", "e"}) {
    before[name + ".js"] = filler(name) + "var needle;\n";
    after[name + ".js"] = std::nullopt;
    after[name + ".ts"] = filler(name) + "let needle;\n";
  }
  repo.commit(before);
  repo.commit(after);
  CHECK(followed_paths(repo, "c.ts") == std::set<std::string>{"c.js", "c.ts"});
  CHECK(renamed_to(repo, "c.js") == "c.ts");

  // This git keeps to the low limit, as it would to any with enough files.
  wrap_git(repo,
           R"(for word; do shift; case $word in -l*) ;; *) set -- "$@" "$word" ;; esac; done; git "$@")");
  CHECK_HAS(repo.stoa({"files", "--json", "c.js"}).errors, "too many files to compare");
}

TEST_CASE("files says what a file was renamed to, and gives a command that brings it back") {
  ScratchRepo repo;
  const Files odd = {{"img/it's a [logo].png", std::string("\0png", 4)},
                     {"img/\x1b\xFFlogo", "escape\n"},
                     {":logo", "colon\n"},
                     {"plain/logo", "plain\n"}};
  repo.commit(odd);
  repo.commit({{"old.c", filler("a")}, {"src/keep", "x\n"}});
  Files gone = {{"old.c", std::nullopt}, {"new.c", filler("a") + "more\n"}};
  for (const auto& [path, content] : odd) gone[path] = std::nullopt;
  const std::string remover = repo.commit(gone);
  const Record old = only_record(output_of(repo, {"files", "--json", "--deleted", ".c"}), "file");
  CHECK(old.text("renamed_to") == "new.c");
  CHECK(old.list("removed") == std::vector{remover});
  CHECK_FALSE(old.flag("in_head"));
  CHECK_HAS(output_of(repo, {"files", "old"}, plain_terminal()), "old.c  renamed to new.c\n");

  Launch in_folder = plain_terminal();
  in_folder.folder = "src";
  const std::string view = output_of(repo, {"files", "logo"}, in_folder);
  CHECK_LACKS(view, "\x1b");
  for (const std::string& line : lines_of(view)) {
    if (line.starts_with("  get it"))
      CHECK(repo.run({"bash", "-c", line.substr(8)}, {.folder = "src"}).errors == "");
  }
  for (const auto& [path, content] : odd) CHECK(read_file(repo.path() / path) == content);
}

}  // namespace
}  // namespace stoa::test
