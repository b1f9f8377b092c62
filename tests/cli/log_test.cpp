#include <cstdlib>
#include <random>

#include "tests/cli/checks.hpp"
#include "tests/support/random_history.hpp"

namespace stoa::test {
namespace {

/// Returns whether git printed anything.
bool check_against_git(const ScratchRepo& repo, const std::string& snippet, const Arguments& options,
                       const Arguments& revisions = {}, const Arguments& paths = {},
                       const Launch& launch = {}) {
  const Arguments scope = joined(joined(revisions, {"--"}), paths);
  Arguments by_git{"git", "log", "--full-history", "--no-textconv", "-S" + snippet};
  if (revisions.empty()) by_git.emplace_back("--all");
  const Outcome want = repo.run(joined(joined(by_git, options), scope), launch);
  const Arguments arguments = joined(joined({"log", "-e", snippet}, options), scope);
  const Outcome got = repo.stoa(arguments, launch);
  INFO(command_line(arguments));
  REQUIRE(want.errors == "");
  CHECK(got.errors == "");
  CHECK(got.output == want.output);
  CHECK(got.status == (want.output.empty() ? 1 : 0));
  return !want.output.empty();
}

/// Returns whether a terminal is spared the notice that git does the whole job.
bool is_served(const ScratchRepo& repo, const Arguments& words) {
  const Outcome outcome =
      repo.stoa(joined({"log"}, words), {.terminal_columns = 80, .errors_to_output = true});
  return !contains(outcome.output, "cannot serve");
}

TEST_CASE("the tests and log run the git that was chosen for them") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n"}});
  const std::string version = repo.git({"version"});
  if (const char* chosen = std::getenv("STOA_GIT_VERSION")) CHECK(version == chosen);
  const std::filesystem::path trace = repo.home() / "trace";
  output_of(repo, {"log", "needle"}, {.environment = {{"GIT_TRACE2", trace}, {"GIT_TRACE2_BRIEF", "1"}}});
  // Each git that runs writes "version 2.56.0" into the trace.
  std::size_t runs = 0;
  for (const std::string& line : lines_of(read_file(trace))) {
    if (!line.starts_with("version ")) continue;
    CHECK(version.starts_with("git " + line));
    ++runs;
  }
  CHECK(runs > 0);
}

TEST_CASE("log prints git's bytes") {
  ScratchRepo repo;
  const PlannedHistory history = random_history(7, 50);
  repo.load(history);
  repo.git({"checkout", "-q", "b49"});
  const std::string common = "while (n) {";

  std::size_t found = 0;
  for (const std::string& snippet : random_snippets(7, history, 8)) {
    found += check_against_git(repo, snippet, {"--oneline"}) ? 1 : 0;
    check_against_git(repo, snippet, {"-m", "-C", "-B", "--raw"});
  }
  CHECK(found > 4);
  CHECK_FALSE(check_against_git(repo, "absent", {"-p"}));
  CHECK_FALSE(check_against_git(repo, common, {"--author", "Nobody"}));
  CHECK_FALSE(check_against_git(repo, common, {"-n0"}));

  for (const Arguments& options : std::vector<Arguments>{{},
                                                         {"-pwU1"},
                                                         {"--stat", "--stat-width", "50", "--date", "iso"},
                                                         {"--format=%h %p %d", "--reverse"},
                                                         {"-n", "3"},
                                                         {"-4", "--name-status"},
                                                         {"--skip", "7", "-n2"},
                                                         {"--reverse", "--max-count=9"},
                                                         {"--author", "One", "--grep=chan", "--no-merges"},
                                                         {"--since=1600001500", "--until", "1600002500"},
                                                         {"--topo-order"},
                                                         {"--date-order"},
                                                         {"--author-date-order"},
                                                         {"--cc"}}) {
    CHECK(check_against_git(repo, common, options));
  }
  CHECK(check_against_git(repo, common, {"--first-parent", "-p"}, {"HEAD"}));
  CHECK(check_against_git(repo, common, {"--ancestry-path"}, {"b20..b49"}));
  CHECK(check_against_git(repo, common, {}, {"b40", "b30", "^b10"}));
  CHECK(check_against_git(repo, common, {}, {"--exclude=b4*", "--branches", "--not", "b12"}));
  CHECK(check_against_git(repo, common, {"--stat"}, {}, {"src", ":!*.c"}));
  CHECK(check_against_git(repo, common, {"--full-diff", "--raw"}, {}, {"a"}));
  CHECK(check_against_git(repo, common, {"--oneline"}, {}, {}, {.terminal_columns = 80}));
  CHECK(output_of(repo, {"log", "-S", common}) == output_of(repo, {"log", common}));
}

TEST_CASE("log prints git's bytes under any set of options and settings") {
  const std::vector<std::string> options = lines_of(
      "-p|--stat|--raw|--name-status|--oneline|--format=%m%h%d|--format=%h %S|--pretty=reference|--format=%h "
      "%p|--parents|-m|-c|--cc|"
      "--first-parent|--diff-merges=first-parent|--diff-merges=combined|--no-diff-merges|-C|-C|-B|-M30%|--no-"
      "renames|--find-copies-harder|-R|-a|-w|"
      "--pickaxe-all|--diff-filter=AM|--full-diff|--relative=src|--graph|--boundary|--left-right|--left-only|"
      "--cherry-pick|--cherry-mark|--source|"
      "--children|--simplify-merges|--simplify-by-decoration|--sparse|--remove-empty|--ancestry-path|--"
      "exclude-first-parent-only|--ignore-missing|"
      "--no-walk|--do-walk|--reverse|-n3|-7|--skip=4|--topo-order|--date-order|--author-date-order|--since="
      "1600001000|--until=1600002000|--merges|"
      "--no-merges|--min-parents=1|--grep=chan|--encoding=UTF-16|--encoding=latin1|-i|--pickaxe-regex|--"
      "textconv|-z|--follow|--root",
      '|');
  const std::vector<Arguments> revisions = {
      {}, {}, {}, {"b39"}, {"b15..b38"}, {"b30...b36"}, {"b37", "b33", "^b8"}, {"--branches=b3*"}, {"b25^!"}};
  const std::vector<Arguments> paths = {{}, {}, {}, {"a"}, {"src"}, {"*.c", "doc"}};
  const std::vector<std::string> settings = lines_of(
      "log.follow=true|diff.renames=Copies|diff.renames=false|log.diffMerges=cc|log.showRoot=false|format."
      "pretty=%m%h|i18n.logOutputEncoding=UTF-16LE|"
      "diff.relative=true|log.decorate=full|diff.renameLimit=1|log.future=1|color.ui=always",
      '|');
  ScratchRepo repo;
  const PlannedHistory history = random_history(8, 40);
  repo.load(history);
  repo.git({"checkout", "-q", "b39"});
  const std::vector<std::string> snippets = random_snippets(8, history, 10);
  std::mt19937 random(8);
  const auto any_of = [&](const auto& choices) { return choices[random() % choices.size()]; };
  std::size_t printed = 0;
  for (int round = 0; round < 400; ++round) {
    const Arguments chosen = any_of(revisions);
    Arguments words = chosen;
    for (std::size_t left = 1 + random() % 4; left > 0; --left)
      words.insert(words.begin() + static_cast<std::ptrdiff_t>(random() % (words.size() + 1)),
                   any_of(options));
    words = joined(joined(words, {"--"}), any_of(paths));
    const std::string setting = round % 3 == 0 ? any_of(settings) : "user.name=A";
    CAPTURE(setting);
    const Launch launch{.environment = {{"GIT_CONFIG_PARAMETERS", '\'' + setting + '\''}}};
    const std::string snippet = any_of(snippets);
    const Outcome want =
        repo.run(joined(joined({"git", "log"}, chosen.empty() ? Arguments{"--all"} : Arguments()),
                        joined({"--full-history", "--no-textconv", "-S" + snippet}, words)),
                 launch);
    const Arguments arguments = joined({"log", "-e", snippet}, words);
    const Outcome got = repo.stoa(arguments, launch);
    INFO(command_line(arguments));
    if (want.status == 0) CHECK(got.output == want.output);
    CHECK(got.status == (want.status != 0 ? 2 : want.output.empty() ? 1 : 0));
    printed += want.output.empty() ? 0 : 1;
  }
  CHECK(printed > 150);
}

TEST_CASE("log leaves to git what it does not know, and tells a terminal") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n"}});
  repo.commit({{"a", "other\n"}});
  repo.git({"update-ref", "refs/heads/-dash", "HEAD~"});
  const Launch terminal{.terminal_columns = 80, .errors_to_output = true};
  CHECK_HAS(repo.stoa({"log", "--graph", "needle"}, terminal).output, "cannot serve --graph");
  CHECK(repo.stoa({"log", "--graph", "absent"}, terminal).status == 1);
  CHECK_LACKS(repo.stoa({"log", "-p", "needle"}, terminal).output, "cannot serve");
  CHECK(check_against_git(repo, "needle", {"--end-of-options"}, {"-dash"}));
  CHECK(check_against_git(repo, "needle", {"--stdin"}, {"HEAD~"}, {}, {.input = "main\n"}));
  CHECK(output_of(repo, {"log", "-Gneed.e"}) == repo.git({"log", "--all", "-Gneed.e"}) + '\n');
  CHECK(output_of(repo, {"log", "--skip-to", "a", "--format=%s", "needle"}) == "change\nchange\n");
  for (const std::string option : {"--graph", "--oneline"}) {
    repo.write({{"out", "old"}});
    CHECK(repo.stoa({"log", option, "--output=out", "absent"}).status == 1);
    CHECK(read_file(repo.path() / "out") == "");
    CHECK(repo.stoa({"log", option, "--output=out", "needle"}).status == 0);
    CHECK_HAS(read_file(repo.path() / "out"), "change");
  }

  // A newer git, with an option that takes the next word.
  write_file(repo.home() / "bin/git", R"(#!/bin/bash
PATH=${PATH#*:}
[[ ${*: -1} != --future ]] || { echo "fatal: Option '--future' requires a value" >&2; exit 128; }
exec git "${@/--future/--max-count}"
)");
  std::filesystem::permissions(repo.home() / "bin/git", std::filesystem::perms::owner_all);
  const Launch newer{
      .environment = {{"PATH", (repo.home() / "bin").string() + ':' + repo.environment()["PATH"]}}};
  CHECK(output_of(repo, {"log", "--future", "1", "needle", "--format=%s"}, newer) == "change\n");
}

TEST_CASE("log compares with the versions that were not searched") {
  using namespace std::string_literals;
  ScratchRepo repo;
  repo.git({"config", "stoa.maxFileSize", "1k"});
  for (const std::string& text :
       {"needle\n"s, "needle\n\0"s, "needle\n\n"s, "\n"s, "needle\n" + filler("a", 100), "needle\n\n\n"s})
    repo.commit({{"a", text}});
  repo.commit({{"b", "\0needle"s}});
  const auto by_git = [&](const Arguments& more) {
    return repo.git(joined({"log", "--format=%H", "-Sneedle"}, more)) + '\n';
  };
  CHECK(repo.stoa({"log", "--format=%H", "needle"}).output == by_git({"--", "a"}));
  CHECK(repo.stoa({"log", "--format=%H", "-a", "needle"}).output == by_git({}));
}

TEST_CASE("log asks git only which files were renamed, and only where that matters") {
  ScratchRepo repo;
  repo.commit({{"a", filler("a") + "needle\n"},
               {"b", filler("b") + "needle needle\n"},
               {"binary", std::string(1, 0)}});
  repo.commit({{"a", std::nullopt}, {"moved", filler("a") + "needle\n"}});
  repo.commit({{"b", filler("b") + "needle\n"}});
  wrap_git(repo, R"(echo "$*" >>"$HOME/runs"; exec git "$@")");
  const auto runs_of_git = [&] {
    repo.stoa({"index"});
    write_file(repo.home() / "runs", "");
    repo.stoa({"log", "--oneline", "needle"});
    const std::string trace = read_file(repo.home() / "runs");
    CHECK_LACKS(trace, "-Sneedle");
    return lines_of(trace).size();
  };
  CHECK(runs_of_git() == 1);
  repo.commit({{"moved", std::nullopt}, {"R\nedited", filler("a", 41) + "needle\n"}});
  CHECK(runs_of_git() == 2);
  repo.commit({{"b", std::nullopt}, {"unrelated", filler("c") + "needle\n"}});
  repo.commit({{"unrelated", std::nullopt}, {"lost", filler("c", 41)}, {"new", filler("d") + "needle\n"}});
  for (const std::string setting : {"diff.renamelimit=400", "diff.renames=false", "log.showroot=false"}) {
    const Launch launch{.environment = {{"GIT_CONFIG_PARAMETERS", "'" + setting + "'"}}};
    CHECK(check_against_git(repo, "needle", {"--oneline"}, {}, {}, launch));
  }
}

TEST_CASE("log reaches lost commits only when asked") {
  ScratchRepo repo;
  repo.commit({{"a", "base\n"}});
  const std::string lost = repo.commit({{"a", "needle\n"}});
  repo.git({"reset", "-q", "--hard", "HEAD~"});
  CHECK(check_against_git(repo, "needle", {}, {lost}));
  CHECK(check_against_git(repo, "needle", {"--reflog"}));
  CHECK_FALSE(check_against_git(repo, "needle", {}));
}

TEST_CASE("log names a mistake") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n"}});
  CHECK_HAS(complaint_of(repo, {"log", "--json", "needle"}), "no --json");
  CHECK_HAS(complaint_of(repo, {"log", "--mistake", "needle"}), "--mistake");
  CHECK_HAS(complaint_of(repo, {"log", "--mistake", "absent"}), "--mistake");
  CHECK_HAS(complaint_of(repo, {"log", "needle", "--author"}), "needs a value");
  CHECK_HAS(complaint_of(repo, {"log", "-n", "few", "needle"}), "whole number");
  CHECK_HAS(complaint_of(repo, {"log", "needle", "nowhere"}), "nowhere");
  CHECK_HAS(complaint_of(repo, {"log", "-ea", "-eb"}), "one snippet");
  CHECK_HAS(complaint_of(repo, {"log", ""}), "empty");
  CHECK_HAS(complaint_of(repo, {"log", "--snippet-file", "-"}, {.input = std::string(1 << 17, 'x')}),
            "command line");
}

TEST_CASE("log sorts the commits that are left once dates have filtered them") {
  ScratchRepo repo;
  repo.load(random_history(9, 30));
  for (const std::string order : {"--topo-order", "--date-order", "--author-date-order"}) {
    for (const std::string filter : {"--until=", "--min-age=", "--since-as-filter="}) {
      for (const std::string date : {"1600000700", "1600001000", "1600001300"})
        CHECK(check_against_git(repo, "on", {"--format=%h", order, filter + date}));
    }
  }
}

TEST_CASE("log finds a snippet in the line that stands for a submodule") {
  ScratchRepo repo;
  const std::string one = "abcd1234" + std::string(32, '1');
  const std::string other = "abcd5678" + std::string(32, '2');
  const auto pin = [&](const std::string& path, const std::string& id) {
    repo.git({"update-index", "--add", "--cacheinfo", "160000," + id + ',' + path});
    repo.git({"commit", "-qm", "pin"});
  };
  repo.commit({{"notes", "see " + other + '\n'}, {"was_file", one + '\n'}});
  pin("lib", one);
  repo.git({"checkout", "-qb", "side"});
  pin("lib", other);
  repo.git({"checkout", "-q", "main"});
  pin("was_file", one);
  repo.git({"merge", "-q", "-s", "ours", "side"});
  repo.git({"rm", "-q", "--cached", "lib"});
  pin("moved", one);
  pin("moved", other);
  for (const std::string& snippet : {one, other, one.substr(0, 7), "commit " + other + '\n',
                                     std::string("Subproject"), std::string("abcd")}) {
    for (const Arguments& options :
         std::vector<Arguments>{{"--oneline"}, {"-p"}, {"-m", "--raw"}, {"--no-renames", "--oneline"}})
      CHECK(check_against_git(repo, snippet, options));
  }
  CHECK(check_against_git(repo, other, {}, {}, {"moved"}));
  CHECK_FALSE(check_against_git(repo, "abcd9999", {}));
}

TEST_CASE("log --grep searches notes exactly where git shows them") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n"}});
  repo.git({"notes", "add", "-m", "Reviewed"});
  repo.commit({{"b", "needle\n"}});
  repo.git({"config", "pretty.noted", "%h %+N"});
  const std::vector<Arguments> formats = {{},
                                          {"--oneline"},
                                          {"--pretty"},
                                          {"--format=%h%%N"},
                                          {"--format=%h %N"},
                                          {"--pretty=noted"},
                                          {"--format=%N", "--oneline"},
                                          {"--format=%N", "--pretty=reference"},
                                          {"--oneline", "--notes"},
                                          {"--no-notes"},
                                          {"--notes=commits", "--format=%h"}};
  std::size_t found = 0;
  for (const Arguments& format : formats) {
    for (const Arguments& more :
         std::vector<Arguments>{{}, {"--since=2001-01-01"}, {"--invert-grep", "--skip=1"}})
      found += check_against_git(repo, "needle", joined(joined({"--grep=Reviewed"}, format), more)) ? 1 : 0;
  }
  CHECK(found > 12);
  CHECK(repo.stoa({"log", "--graph", "--grep=Reviewed", "needle"}, {.terminal_columns = 80}).status == 0);
  repo.git({"config", "format.pretty", "%h"});
  CHECK(check_against_git(repo, "needle", {"--grep=Reviewed", "--since=2001-01-01"}));
}

TEST_CASE("log serves a format by its name if it would serve its text") {
  ScratchRepo repo;
  repo.load(random_history(10, 12));
  for (const std::string setting : {"mine=%h %s", "alias=mine", "marked=%m%h", "source=%S", "mi=%m",
                                    "loop=loop", "silent=format:", "oneline=%m"}) {
    const std::size_t sign = setting.find('=');
    repo.git({"config", "pretty." + setting.substr(0, sign), setting.substr(sign + 1)});
  }
  for (const std::string name : {"mine", "min", "alias", "oneline", "onel", "marked", "source", "m"}) {
    CAPTURE(name);
    const bool is_safe = name != "marked" && name != "source" && name != "m";
    CHECK(check_against_git(repo, "on", {"--pretty=" + name}, {"b8...b11"}));
    CHECK(is_served(repo, {"--pretty=" + name, "on"}) == is_safe);
    repo.git({"config", "format.pretty", name});
    CHECK(check_against_git(repo, "on", {}, {"b8...b11"}));
    CHECK(is_served(repo, {"on"}) == is_safe);
    repo.git({"config", "--unset", "format.pretty"});
  }
  CHECK_HAS(complaint_of(repo, {"log", "--pretty=loop", "on"}), "alias");
  CHECK_HAS(complaint_of(repo, {"log", "--pretty=unknown", "absent"}), "unknown");
  CHECK(repo.stoa({"log", "--pretty=silent", "-n1", "--children", "on"}).status == 0);
}

TEST_CASE("log is served beside obsolete settings, but not beside unknown ones") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n\nend\n"}});
  repo.commit({{"a", "other\n\nend\n"}});
  repo.git({"config", "diff.compactionHeuristic", "true"});
  repo.git({"config", "diff.suppress-blank-empty", "true"});
  repo.git({"config", "diff.color", "always"});
  repo.git({"config", "diff.color.old", "blue"});
  CHECK(check_against_git(repo, "needle", {"-p"}));
  CHECK(check_against_git(repo, "needle", {"--since=2001-01-01"}));
  CHECK(is_served(repo, {"needle"}));
  repo.git({"config", "diff.future", "true"});
  CHECK_FALSE(is_served(repo, {"needle"}));
}

TEST_CASE("log sees a copy that leaves out the snippet of a file that stays as it is") {
  ScratchRepo repo;
  const std::string text = filler("a");
  repo.load({{"main", {}, {{"a", text + "needle\n"}}},
             {"main", {0}, {{"copy", text + "other\n"}}},
             {"side", {0}, {{"unlike", filler("b")}}},
             {"main", {1, 2}, {}},
             {"main", {3}, {{"copy", std::nullopt}}}});
  for (const Arguments& harder : std::vector<Arguments>{{"-C", "-C"}, {"--find-copies-harder"}}) {
    for (const Arguments& more : std::vector<Arguments>{{}, {"-R"}, {"-m"}, {"-i"}, {"-B"}})
      CHECK(check_against_git(repo, "needle", joined(joined(harder, more), {"--name-status"})));
    CHECK(is_served(repo, joined(harder, {"needle"})));
  }
  repo.git({"config", "diff.renames", "copies"});
  CHECK_HAS(output_of(repo, {"log", "-C", "--name-status", "needle"}), "a\tcopy");
  CHECK(is_served(repo, {"-C", "needle"}));
}

TEST_CASE("log --full-diff keeps to the paths with a git whose --no-walk does not") {
  ScratchRepo repo;
  repo.commit({{"a", "base\n"}});
  repo.commit({{"b", "needle\n"}});
  const std::string wanted = repo.commit({{"a", "edited\n"}, {"c", "needle\n"}});
  // This git has the fault of 2.55.0. The pathspec is its last word.
  wrap_git(repo, R"(case "$*" in
  version) echo "git version $VERSION" ;;
  *--no-walk*' -- a') exec bash -c 'exec git "${@:1:$#-1}"' git "$@" ;;
  *) exec git "$@" ;;
esac)");
  for (const char* version : {"2.55.0", "2.54.0.812.g0123abc", "2.55.GIT", "unknown"}) {
    CHECK(output_of(repo, {"log", "--format=%H", "--full-diff", "needle", "--", "a"},
                    {.environment = {{"VERSION", version}}}) == wanted + '\n');
  }
}

TEST_CASE("log warns when it takes a path after -- for the snippet") {
  ScratchRepo repo;
  repo.commit({{"src/a.c", "see src/a.c -x\n"}, {"src/gone.c", "see ../..\n"}});
  repo.commit({{"src/gone.c", std::nullopt}});
  for (const Arguments& words : std::vector<Arguments>{{"--", "src/a.c"},
                                                       {"--", "src"},
                                                       {"--", "src/gone.c"},
                                                       {"--", "*.c"},
                                                       {"--graph", "--", "src/a.c"}}) {
    const std::string errors = repo.stoa(joined({"log"}, words)).errors;
    CHECK_HAS(errors, '\'' + words.back() + "' is searched for as the snippet");
    CHECK(lines_of(errors).size() == 1);
  }
  CHECK_HAS(repo.stoa({"log", "--", "gone.c"}, {.folder = "src"}).errors, "as the snippet");
  for (const Arguments& words : std::vector<Arguments>{
           {"--", "-x"}, {"--", "../.."}, {"src/a.c"}, {"-e", "src/a.c"}, {"-Gsee", "--", "src/a.c"}})
    CHECK_HAS(output_of(repo, joined({"log"}, words)), "change");
}

TEST_CASE("an optional path in the settings counts while its file exists, if git knows such paths") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n"}});
  const std::filesystem::path mailmap = repo.home() / "mailmap";
  repo.git({"config", "mailmap.file", ":(optional)" + mailmap.string()});
  const auto check_author = [&] {
    CHECK_HAS(output_of(repo, {"grep", "--json", "needle"}),
              R"("mapped_author":")" + repo.git({"log", "--format=%aN"}) + '"');
  };
  check_author();
  write_file(mailmap, "Proper Name <one@example.org>\n");
  check_author();
  std::filesystem::remove(mailmap);
  check_author();

  // An older git takes this for a folder of that very name.
  repo.git({"config", "stoa.indexDir", ":(optional)absent"});
  const bool is_ignored = repo.run({"git", "config", "--type=path", "stoa.indexDir"}).status != 0;
  std::filesystem::remove_all(repo.path() / ".git/stoa");
  CHECK(repo.stoa({"index"}).status == 0);
  CHECK(std::filesystem::exists(repo.path() / ".git/stoa") == is_ignored);
}

}  // namespace
}  // namespace stoa::test
