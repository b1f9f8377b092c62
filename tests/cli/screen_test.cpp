// A search that is cut to one screen reads few lines, and must still give the start of the whole answer.
#include <algorithm>

#include "tests/cli/checks.hpp"
#include "tests/support/random_history.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {
namespace {

/// Returns the lines of JSON of one type.
std::vector<std::string> json_lines_of(const ScratchRepo& repo, const Arguments& arguments,
                                       const std::string& type) {
  const Outcome outcome = repo.stoa(joined({"grep", "--json"}, arguments));
  REQUIRE_MESSAGE(outcome.status < 2, outcome.errors);
  std::vector<std::string> lines = lines_of(outcome.output);
  std::erase_if(lines,
                [&](const std::string& line) { return !line.starts_with(R"({"type":")" + type + '"'); });
  return lines;
}

TEST_CASE("the first spans and stories are the start of all, and counts need no lines") {
  std::size_t cut_answers = 0;
  for (const std::uint32_t seed : {91, 92}) {
    ScratchRepo repo;
    const PlannedHistory history = random_history(seed, 40);
    repo.load(history);
    for (std::string snippet : random_snippets(seed, history, 5)) {
      snippet.resize(
          std::min({snippet.size(), snippet.find_first_of("\r\n"), std::size_t{seed == 91 ? 5U : 20U}}));
      CAPTURE(snippet);
      for (const auto& [option, type] : {std::pair("--spans", "span"), std::pair("--story", "story")}) {
        std::vector<std::string> all = json_lines_of(repo, {option, "-e", snippet}, type);
        cut_answers += all.size() > 3 ? 1 : 0;
        all.resize(std::min<std::size_t>(all.size(), 3));
        CHECK(json_lines_of(repo, {option, "--limit=3", "-e", snippet}, type) == all);
      }
      // With a second snippet that occurs nowhere, all lines are read.
      for (const auto& [form, type] : std::vector<std::pair<Arguments, std::string>>{
               {{"--story", "--limit=1"}, "overview"}, {{"--refs"}, "ref"}, {{"--trend", "b39"}, "count"}}) {
        const Arguments arguments = joined({"-e", snippet}, form);
        CHECK(json_lines_of(repo, arguments, type) ==
              json_lines_of(repo, joined({"-e", "@absent@"}, arguments), type));
      }
    }
  }
  CHECK(cut_answers >= 5);
}

TEST_CASE("among very many versions, a text is told three times, and the view says what it leaves out") {
  const auto view_of = [](int files) {
    Files tree = {{"z", "the last needle\n"}};
    for (int number = 1; number < files; ++number)
      tree["d/" + std::to_string(number)] = "needle\n" + std::to_string(number) + '\n';
    ScratchRepo repo;
    repo.load({{"main", {}, tree}});
    return output_of(repo, {"grep", "--story", "needle"});
  };
  const auto stories_in = [](const std::string& view) {
    return std::ranges::count_if(lines_of(view),
                                 [](const std::string& line) { return line.starts_with("  added"); });
  };
  const std::string counted = view_of(12'000);
  CHECK(stories_in(counted) == 2);
  CHECK_HAS(counted, "and 11,998 equal lines in 11,998 files");
  const std::string uncounted = view_of(12'001);
  CHECK(stories_in(uncounted) == 4);
  CHECK_HAS(uncounted, "any further equal lines are left out; --spans lists them\n\nz ");
}

TEST_CASE("log -n asks git about no rename that comes after the commits that it prints") {
  ScratchRepo repo;
  repo.commit({{"a", filler("a") + "needle\n"}});
  repo.commit({{"a", std::nullopt}, {"b", filler("a") + "needle\nmore\n"}});
  const std::string second = repo.commit({{"c", "needle\n"}});
  repo.commit({{"b", std::nullopt}, {"d", filler("a") + "needle\nmore\nand more\n"}});
  const std::string first = repo.commit({{"e", "needle\n"}});
  // The newer rename lies between the two, and must not take the place of the second.
  CHECK(output_of(repo, {"log", "--format=%H", "-n2", "needle"}) == first + '\n' + second + '\n');
  wrap_git(repo, R"(case "$*" in *--name-status*) exit 99 ;; esac; exec git "$@")");
  CHECK(output_of(repo, {"log", "--format=%H", "-n1", "needle"}) == first + '\n');
}

TEST_CASE("a page that is kept for each release takes leaves only for what differs") {
  // The lines are too short to be found as copies.
  const auto page = [](int release) {
    std::string text;
    for (int line = 0; line < 3000; ++line)
      text += std::to_string(line % 8 == 0 ? release * 1000 + line : line * 7919) + ",x\n";
    return text;
  };
  const auto leaves_with = [&](const std::string& first, const std::string& second) {
    ScratchRepo repo;
    repo.load({{"main", {}, {{first, page(1)}}}, {"main", {0}, {{second, page(2)}}}});
    output_of(repo, {"index", "-q"});
    return records_in(output_of(repo, {"status", "--json"}), "status").at(0).number("leaves");
  };
  CHECK(leaves_with("v1.9/api.json", "v1.10.1/api.json") <
        leaves_with("one/api.json", "two/api.json") * 3 / 4);
}

}  // namespace
}  // namespace stoa::test
