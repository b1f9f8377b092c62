// log with -G, --pickaxe-regex, -i, --follow and --source, against git.
#include <algorithm>
#include <array>
#include <random>

#include "tests/cli/checks.hpp"
#include "tests/support/random_history.hpp"

namespace stoa::test {
namespace {

/// Returns the number of lines that git printed. On a terminal, git-stoa would say if the index did not
/// serve.
std::size_t check_pickaxe(const ScratchRepo& repo, const Arguments& words, Launch launch = {}) {
  const Outcome want =
      repo.run(joined({"git", "log", "--all", "--full-history", "--no-textconv"}, words), launch);
  launch.errors_to_output = launch.terminal_columns > 0;
  if (launch.errors_to_output) repo.stoa({"index", "-q"});  // A slow update would show its progress.
  const Outcome got = repo.stoa(joined({"log", "--all"}, words), launch);
  INFO(command_line(words));
  REQUIRE(want.errors == "");
  CHECK(got.output == want.output);
  CHECK(got.status == (want.output.empty() ? 1 : 0));
  return lines_of(want.output).size();
}

std::size_t check_served(const ScratchRepo& repo, const Arguments& words, const std::string& locale = "C") {
  return check_pickaxe(repo, words, {.environment = {{"LC_ALL", locale}}, .terminal_columns = 80});
}

/// Versions of one file in which lines move, repeat, and stand among many new ones.
PlannedHistory shuffled_file(std::uint32_t seed, std::size_t commits) {
  std::mt19937 random(seed);
  int made = 0;
  const auto new_line = [&](unsigned frequent_in_ten) -> std::string {
    if (random() % 10 < frequent_in_ten)
      return std::array{"}\n", "\n", "needle();\n"}[random() % (2 + seed % 2)];
    ++made;
    return (made % 25 == 0 ? "needle " : "line ") + std::to_string(made) + '\n';
  };
  std::vector<std::string> lines;
  while (lines.size() < 120) lines.push_back(new_line(3));
  const auto anywhere = [&] { return lines.begin() + static_cast<std::ptrdiff_t>(random() % lines.size()); };
  PlannedHistory history;
  while (history.size() < commits) {
    for (std::size_t edits = 1 + random() % 3; edits > 0; --edits) {
      const auto first = anywhere();
      const auto last = first + std::min<std::ptrdiff_t>(lines.end() - first,
                                                         1 + static_cast<std::ptrdiff_t>(random() % 30));
      if (random() % 2 == 0) {
        std::rotate(first,
                    first + static_cast<std::ptrdiff_t>(random() % static_cast<std::size_t>(last - first)),
                    last);
        continue;
      }
      for (auto line = first; line != last; ++line) {
        const std::string other = new_line(1);
        if (!contains(*line, "needle") && !contains(other, "needle") &&
            (line->size() > 2 || random() % 2 == 0))
          *line = other;
      }
    }
    std::string text;
    for (const std::string& line : lines) text += line;
    history.push_back({"main",
                       history.empty() ? std::vector<std::size_t>() : std::vector{history.size() - 1},
                       {{"a", text}}});
  }
  return history;
}

TEST_CASE("log takes git's expressions") {
  const std::vector<std::string> syntax = lines_of(
      R"(n~on~o~y .= 2;~while~N~ ~ ~.~.~*~+~?~{2}~{,1}~{1,}~|~^~$~(n|o)~(on)~()~\(~\{~[no]~[^n ]~[]y]~[m-p]~[[:upper:]]~[[:space:]]~\w~\W~\s~\S~\b~\<~\>~\B~(n)\1~\`~\')",
      '~');
  ScratchRepo repo;
  repo.load(random_history(21, 40));
  std::mt19937 random(21);
  std::size_t printed = 0;
  for (int round = 0; round < 120; ++round) {
    std::string expression = "n";
    for (std::size_t left = 1 + random() % 4; left > 0; --left) {
      const std::string& piece = syntax[random() % syntax.size()];
      const bool repeats = piece.find_first_of("*+?{") == 0;
      expression.insert(repeats || random() % 2 == 0 ? expression.size() : 0, piece);
    }
    Arguments words =
        round % 3 == 0 ? Arguments{"--pickaxe-regex", "-S" + expression} : Arguments{"-G" + expression};
    words.emplace_back(std::array{"--format=%h", "--oneline", "-p"}[random() % 3]);
    if (random() % 3 == 0)
      words.emplace_back(std::array{"-i", "-m", "--first-parent", "-C", "--no-renames", "-R"}[random() % 6]);
    if (repo.run(joined({"git", "log", "--all", "-n1"}, words)).status != 0) {
      CHECK(repo.stoa(joined({"log"}, words)).status == 2);
    } else if (check_pickaxe(repo, words) > 0) {
      ++printed;
    }
  }
  CHECK(printed > 40);
  for (const Arguments& words : std::vector<Arguments>{{"-G2;n+o"},
                                                       {"-G", R"(^while \(n\))", "-p"},
                                                       {"-i", "-SY += 2;NO"},
                                                       {"-Sno(on)+", "--pickaxe-regex"}})
    CHECK(check_served(repo, words) > 0);
  CHECK_HAS(complaint_of(repo, {"log", "-Ga("}), "invalid regex");
  CHECK_HAS(complaint_of(repo, {"log", "-Ga", "-Sb"}), "cannot be used together");
}

TEST_CASE("log -G sees every line that git's diff shows, though it only moves") {
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    ScratchRepo repo;
    repo.load(shuffled_file(seed, 400));
    const std::size_t commits = check_served(repo, {"-Gneedle", "--format=%H"});
    CHECK(commits > 20);
    CHECK(commits < 380);
  }
}

TEST_CASE("log -G sees a frequent line that git gives up among many new ones") {
  ScratchRepo repo;
  std::string frequent;
  for (int line = 0; line < 100; ++line) frequent += "needle();\n";
  for (const std::string tag : {"old", "new"})
    repo.commit({{"a", frequent + filler(tag + "_above", 10) + "needle();\n" + filler(tag + "_below", 10)}});
  CHECK(check_served(repo, {"-Gneedle", "--format=%H"}) == 2);
}

TEST_CASE("log's expressions see what the index does not search, and bytes as any locale does") {
  ScratchRepo repo;
  repo.commit({{"a", "start\n"}, {"hidden", "key1\n"}});
  repo.commit({{"utf8", "caf\xC3\xA9!\n"}});
  repo.commit({{"latin", "caf\xE9!\n"}});
  repo.commit({{"crlf", "key2\r\n"}});
  repo.commit({{"crlf", "key2\n"}});
  repo.commit({{"crlf", "key2"}});
  repo.commit({{"binary", std::string("\0\nkey3\n", 7)}});
  repo.commit({{"forced", std::string("\0\nkey4\n", 7)}});
  repo.commit({{"large", filler("x", 100) + "key5\n"}});
  repo.commit({{"hidden", "key6\n"}});
  repo.commit({{"kelvin", "\u212Aey7\n"}});
  for (const char digit : {'1', '2'}) {
    repo.git({"update-index", "--add", "--cacheinfo", "160000," + std::string(40, digit) + ",vendor"});
    repo.git({"commit", "-qm", "submodule"});
  }
  repo.write({{".gitattributes", "forced diff\nhidden -diff\n"}});
  repo.git({"config", "stoa.maxFileSize", "1k"});
  repo.stoa({"index"});
  CHECK(repo.stoa({"verify"}).status == 0);
  std::size_t commits = 0;
  for (const char* locale : {"C", "C.UTF-8"}) {
    for (const Arguments& words : std::vector<Arguments>{{"-Gkey"},
                                                         {"-Gkey", "-a"},
                                                         {"-Gcaf.!"},
                                                         {"-Gcaf..!"},
                                                         {"-Gcafé?!"},
                                                         {"-GCAFÉ", "-i"},
                                                         {"-Gkey2.$"},
                                                         {R"(-G2\s)"},
                                                         {"-G[12]{40}"},
                                                         {"-GSubproject"},
                                                         {"-SKEY", "-i"},
                                                         {"-GKEY7", "-i"},
                                                         {"--pickaxe-regex", "-Skey[0-9]$"},
                                                         {"--pickaxe-regex", "-S2{40}"}})
      commits += check_pickaxe(repo, joined(words, {"--format=%H"}), {.environment = {{"LC_ALL", locale}}});
  }
  CHECK(commits > 50);
}

TEST_CASE("log --follow and --source print git's bytes") {
  ScratchRepo repo;
  const PlannedHistory history = random_history(22, 60);
  repo.load(history);
  repo.git({"checkout", "-q", "b59"});
  repo.git({"tag", "-am", "one", "v1", "b30"});
  std::size_t lines = 0;
  const std::vector<Tree> trees = trees_of(history);
  // From 2.56, the index leaves most files of such a history to git.
  const bool is_served = repo.git({"version"}) < "git version 2.55";
  const auto check_followed = [&](const Arguments& words) {
    return is_served ? check_served(repo, words) : check_pickaxe(repo, words);
  };
  for (const auto& [path, text] : trees.back()) {
    for (const Arguments& more : std::vector<Arguments>{
             {"-Son"}, {"-Gno+n", "--stat"}, {"-Sn", "--reverse", "-M30%"}, {"-So", "--first-parent", "-n3"}})
      lines += check_followed(joined(more, {"--oneline", "--follow", "--", path}));
    repo.git({"config", "log.follow", "true"});
    check_followed({"-Son", "--name-status", "--", path});
    repo.git({"config", "--unset", "log.follow"});
  }
  CHECK(lines > 20);
  for (const Arguments& more : std::vector<Arguments>{{"--source"},
                                                      {"--source", "--oneline", "--stat"},
                                                      {"--format=%S %h%d", "--reverse"},
                                                      {"--source", "-z", "--", "src"}}) {
    CHECK(check_served(repo, joined({"-S2;on"}, more)) > 0);
    CHECK(check_pickaxe(repo, joined({"-G2;on"}, more)) > 0);
  }
  CHECK(check_pickaxe(repo, {"-Son", "--format=%<(30)%S|"}) > 0);
}

TEST_CASE("log's expressions allow for indexed versions that a lower size limit now passes over") {
  ScratchRepo repo;
  const std::string large = filler("a") + "needle\n";
  for (const std::string& text : {large, std::string("needle\n"), large, large + "needle\n"})
    repo.commit({{"a", text}});
  repo.stoa({"index"});
  repo.git({"config", "stoa.maxFileSize", "100"});
  CHECK(check_pickaxe(repo, {"-Gneedle", "--format=%H"}) == 2);
  CHECK(check_pickaxe(repo, {"-SNEEDLE", "-i", "--format=%H"}) == 2);
  CHECK(check_pickaxe(repo, {"-Sneedle", "--format=%H"}) == 2);
}

TEST_CASE("log --follow is served across branches only where each git follows the same names") {
  ScratchRepo repo;
  const std::string text = filler("a");
  repo.load({{"main", {}, {{"old", text}, {"stays", "needle\n"}}},
             {"main", {0}, {{"old", std::nullopt}, {"new", text}}},
             {"main", {1}, {{"new", text + "needle\n"}}},
             {"line", {2}, {{"x", "x\n"}}},
             {"side", {0}, {{"old", std::nullopt}, {"new", text}}},
             {"inner", {}, {{"t", filler("t") + "needle\n"}}},
             {"main", {3, 4}, {}},
             {"main", {6, 5}, {{"lib/t", filler("t") + "needle\n"}}}});
  for (const std::string path : {"new", "lib/t", "stays"})
    check_pickaxe(repo, {"-Sneedle", "--format=%H", "--follow", "--", path});

  wrap_git(repo, R"([ "$*" != version ] || exec echo "git version $VERSION"; exec git "$@")");
  const auto is_served = [&](const std::string& version, const std::string& revision,
                             const std::string& path) {
    const Launch terminal{
        .environment = {{"VERSION", version}}, .terminal_columns = 80, .errors_to_output = true};
    return !contains(repo.stoa({"log", "--follow", "needle", revision, "--", path}, terminal).output,
                     "cannot serve");
  };
  CHECK(is_served("2.55.0", "main", "new"));
  for (const std::string version : {"2.55.0.7.g0123abc", "2.56.0", "3.0.0"}) {
    CHECK_FALSE(is_served(version, "main~", "new"));
    CHECK_FALSE(is_served(version, "main", "lib/t"));
    CHECK(is_served(version, "line", "new"));
    CHECK(is_served(version, "main~", "stays"));
  }
}

TEST_CASE("log --follow in a partial clone leaves out what git cannot compare, and says so") {
  ScratchRepo repo;
  const std::string text = filler("a");
  repo.commit({{"old", text + "needle 0\n"}, {"moves", "needle\n"}, {"stays", "needle 0\n"}});
  repo.commit({{"old", std::nullopt},
               {"edited", text + "needle 1\n"},
               {"moves", std::nullopt},
               {"moved", "needle\n"}});
  repo.commit({{"edited", text}, {"moved", "other\n"}, {"stays", "other\n\n"}});
  ScratchRepo clone = repo.clone("partial", {"--filter=blob:none"});
  clone.shift_clock(3600);  // Its commit must be the newest, or a git from 2.56 on is left the whole job.
  const std::string last =
      clone.commit({{"edited", text + "needle\n"}, {"moved", "needle 2\n"}, {"stays", "needle 2\n"}});
  for (const std::string pickaxe : {"-Sneedle", "-Gneedle"}) {
    for (const std::string path : {"edited", "moved", "stays"}) {
      CAPTURE(path);
      const Outcome outcome = clone.stoa({"log", "--format=%H", "--follow", pickaxe, "--", path});
      CHECK(outcome.output == last + '\n');
      CHECK(outcome.status == 0);
      CHECK_HAS(outcome.errors, "left out");
      CHECK(contains(outcome.errors, "former names") == (path != "stays"));
    }
  }
}

}  // namespace
}  // namespace stoa::test
