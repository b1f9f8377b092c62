// --since, --until and --author choose the commits that git does, on random histories with wrong clocks.
#include <algorithm>
#include <array>
#include <random>

#include "tests/cli/checks.hpp"
#include "tests/support/random_history.hpp"

namespace stoa::test {
namespace {

constexpr std::int64_t first_date = 1'500'000'000;

/// Loads a random graph in which each commit has one more "mark" than its number. Dates tie, and if `skews`,
/// some lie far ahead or behind. Only every seventh commit and the last keep their branches.
void load_dated_history(ScratchRepo& repo, std::uint32_t seed, bool skews) {
  constexpr std::array authors{"Ann Lee <ann@example.org>", "ann <ann@old.example>", "Bob <bob@example.org>",
                               "Zo\xC3\xAB Ann <zoe@exampleXorg>", "C++ Bot <bot>"};
  const PlannedHistory history = random_history(seed, 45);
  std::mt19937 random(seed);
  std::string stream;
  std::string marks;
  for (std::size_t number = 0; number < history.size(); ++number) {
    std::int64_t time = first_date + static_cast<std::int64_t>(number / 2 * 100);
    if (skews && random() % 4 == 0) time += static_cast<std::int64_t>(random() % 20) * 100 - 1000;
    const std::string date = ' ' + std::to_string(time) + " +0000\n";
    const std::string branch =
        number % 7 == 0 || number + 1 == history.size() ? history[number].branch : "moving";
    marks += "mark\n";
    stream.append("reset refs/heads/").append(branch).append("\ncommit refs/heads/").append(branch);
    stream.append("\nmark :").append(std::to_string(number + 1));
    stream.append("\nauthor ").append(authors.at(random() % authors.size())).append(date);
    stream.append("committer Ann <c>").append(date).append("data 0\n");
    for (const std::size_t parent : history[number].parents)
      stream.append(parent == history[number].parents.front() ? "from :" : "merge :")
          .append(std::to_string(parent + 1)) += '\n';
    stream.append("M 100644 inline a\ndata ").append(std::to_string(marks.size())).append("\n").append(marks);
  }
  repo.git({"fast-import", "--quiet"}, stream);
}

std::vector<std::string> commits_of_grep(const ScratchRepo& repo, const Arguments& scope) {
  const Outcome outcome = repo.stoa(joined({"grep", "-l", "mark"}, scope));
  REQUIRE_MESSAGE(outcome.status < 2, outcome.errors);
  std::vector<std::string> commits = lines_of(outcome.output);
  for (std::string& row : commits) row.resize(row.find(':'));
  return commits;
}

std::string at(int hundreds) { return '@' + std::to_string(first_date + std::int64_t{100} * hundreds); }

/// Compares grep with git log. Without a revision, git is given --all.
void check_choice(ScratchRepo& repo, const Arguments& revisions, const Arguments& filters, bool in_order) {
  const Arguments scope = joined(revisions, filters);
  INFO(command_line(scope));
  const Arguments for_git =
      joined({"log", "--format=%H"}, revisions.empty() ? joined({"--all"}, filters) : scope);
  std::vector<std::string> got = commits_of_grep(repo, scope);
  std::vector<std::string> want = lines_of(repo.git(in_order ? joined(for_git, {"--date-order"}) : for_git));
  if (!in_order) {
    std::ranges::sort(got);
    std::ranges::sort(want);
  }
  CHECK(got == want);
}

TEST_CASE("dates choose the commits of git's own walk, whatever the clocks said") {
  for (const std::uint32_t seed : {51, 52, 53}) {
    ScratchRepo repo;
    const bool skews = seed != 51;
    load_dated_history(repo, seed, skews);
    for (const Arguments& revisions : std::vector<Arguments>{{}, {"b44"}, {"--first-parent", "b44", "b21"}}) {
      for (const int hundreds : {4, 11, 17}) {
        // Under a wrong clock, git lists fewer commits when it is asked to sort them.
        check_choice(repo, revisions, {"--since=" + at(hundreds)}, !skews);
        check_choice(repo, revisions, {"--until=" + at(hundreds)}, /*in_order=*/true);
      }
      check_choice(repo, revisions, {"--since=" + at(6), "--until=" + at(15), "--author=Ann"}, !skews);
    }
    check_choice(repo, {"b14..b44"}, {"--since=" + at(10)}, /*in_order=*/true);
    for (const Arguments& since : std::vector<Arguments>{
             {"--since=" + at(11)}, {"--after", at(5), "b44"}, {"--since=" + at(11), "b7..b44"}}) {
      const Arguments options = joined({"--format=%H", "-Smark"}, since);
      const Arguments all = since.size() == 1 ? Arguments{"--all"} : Arguments();
      CHECK(repo.stoa(joined({"log"}, options)).output ==
            repo.run(joined(joined({"git", "log", "--full-history"}, all), options)).output);
    }
  }
}

TEST_CASE("dates are read as git reads them") {
  ScratchRepo repo;
  load_dated_history(repo, 51, /*skews=*/false);
  for (const std::string date : {"2017-07-14 02:55:00 +0000", "Fri, 14 Jul 2017 05:00:00 +0200",
                                 "2 weeks ago", "50 years ago", "nonsense"}) {
    check_choice(repo, {}, {"--since=" + date}, /*in_order=*/true);
    check_choice(repo, {}, {"--until=" + date}, /*in_order=*/true);
  }
}

TEST_CASE("authors are matched as git matches them, through the mailmap and in its dialect") {
  ScratchRepo repo;
  load_dated_history(repo, 54, /*skews=*/true);
  repo.write(
      {{".mailmap", "Robert Proper <robert@new.example> <bob@example.org>\nAnn Lee <ann@old.example>\n"}});
  const auto check_patterns = [&](const Arguments& patterns) {
    for (const std::string& pattern : patterns)
      check_choice(repo, {}, {"--author=" + pattern}, /*in_order=*/true);
  };
  check_patterns({"Ann", "^Ann", "Lee <ann@old", "example.org>$", "Robert", "Bob", "Zo\xC3\xAB", "C++",
                  "Bot\\|Zo", "[zb]o", "nobody"});
  check_choice(repo, {"b14..b44"}, {"--author=Robert", "--author=bot"}, /*in_order=*/true);
  CHECK_HAS(complaint_of(repo, {"grep", "mark", "--author=[a"}), "[a");
  repo.git({"config", "log.mailmap", "false"});
  repo.git({"config", "grep.patternType", "extended"});
  check_patterns({"Robert", "Bob", "Bot|Zo"});
}

TEST_CASE("the index, and not a walk by git, applies the filters") {
  ScratchRepo repo;
  load_dated_history(repo, 51, /*skews=*/false);
  output_of(repo, {"index", "-q"});
  wrap_git(repo,
           R"(case " $* " in *" --no-walk"*) ;; *" log "* | *" rev-list "*) exit 9 ;; esac; exec git "$@")");
  CHECK(!commits_of_grep(repo, {"--since=" + at(6), "--until=" + at(15), "--author=Ann"}).empty());
  CHECK(!output_of(repo, {"log", "--format=%H", "--since=" + at(6), "mark"}).empty());
}

}  // namespace
}  // namespace stoa::test
