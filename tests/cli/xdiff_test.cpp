// log -G clears commits by what it knows of git's diff. These tests fail if the git at hand has other limits,
// and if log goes wrong near them.
#include <algorithm>
#include <random>

#include "gitbridge/pickaxe/xdiff_constants.hpp"
#include "tests/cli/checks.hpp"

namespace stoa::test {
namespace {

namespace xdiff = git::xdiff;

struct TextEdit {
  std::string before;
  std::string after;
};

/// Makes a commit of each edit, to a file of its own, and returns the ids of those commits.
std::vector<std::string> load_edits(ScratchRepo& repo, const std::vector<TextEdit>& edits) {
  PlannedHistory history = {{"main"}};
  for (const TextEdit& edit : edits) {
    const std::string path = std::to_string(history.size());
    history.front().files[path] = edit.before;
    history.push_back({"main", {history.size() - 1}, {{path, edit.after}}});
  }
  std::vector<std::string> ids = repo.load(history);
  ids.erase(ids.begin());
  return ids;
}

/// Returns for each edit whether git's diff shows a line with the needle. Checks that log says the same.
std::vector<bool> shows_needle(const std::vector<TextEdit>& edits) {
  ScratchRepo repo;
  const std::vector<std::string> ids = load_edits(repo, edits);
  const std::string shown = repo.git({"log", "--format=%H", "-Gneedle"}) + '\n';
  CHECK(output_of(repo, {"log", "--format=%H", "-Gneedle"}) == shown);
  std::vector<bool> answers;
  answers.reserve(ids.size());
  for (const std::string& id : ids) answers.push_back(contains(shown, id));
  return answers;
}

std::string needle_lines(int count) {
  std::string lines;
  for (int line = 0; line < count; ++line) lines += "needle();\n";
  return lines;
}

/// Replaces the lines above and below a run of matching lines. A hundred more of those make them frequent.
TextEdit run_among_new_lines(int above, int run, int below) {
  const auto text = [&](const std::string& tag) {
    return needle_lines(100) + filler(tag + "_above", above) + needle_lines(run) +
           filler(tag + "_below", below);
  };
  return {text("old"), text("new")};
}

/// Returns how many new lines git needs around a run to give it up. It counts the line that it judges twice.
int new_lines_to_drop(int run) { return (xdiff::lines_per_frequent_line - 1) * (run + 1) + 1; }

std::string lines_joined(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  return text;
}

TEST_CASE("git gives up frequent lines among as many new ones as log expects") {
  for (const int run : {1, 4, 12, 30}) {
    CAPTURE(run);
    const int half = new_lines_to_drop(run) / 2;
    const int rest = new_lines_to_drop(run) - half;
    CHECK(shows_needle({run_among_new_lines(half, run, rest - 1), run_among_new_lines(half, run, rest)}) ==
          std::vector{false, true});
  }
  CHECK(shows_needle({run_among_new_lines(10, 4, 10)}) == std::vector{true});
}

TEST_CASE("git counts new lines as far from a frequent one as log expects") {
  // The window on one side holds too few new lines for this run, so those on the other side decide.
  const int run = xdiff::scan_window / (xdiff::lines_per_frequent_line - 1);
  const int few = new_lines_to_drop(run) - xdiff::scan_window;
  const int many = 2 * xdiff::scan_window;
  CHECK(shows_needle({run_among_new_lines(few - 1, run, many), run_among_new_lines(few, run, many),
                      run_among_new_lines(many, run, few - 1), run_among_new_lines(many, run, few)}) ==
        std::vector{false, true, false, true});
}

TEST_CASE("git finds a shortest diff up to the length that log expects") {
  std::mt19937 random(23);
  std::vector<TextEdit> edits;
  for (const int size : {250, 270, 275, 280, 285, 290, 450, 600}) {
    std::vector<std::string> lines = lines_of(filler("a", size));
    for (std::size_t left = lines.size(); left > 1; --left)
      std::swap(lines[left - 1], lines[random() % left]);
    edits.push_back({filler("a", size), lines_joined(lines)});
  }
  ScratchRepo repo;
  int near_the_limit = 0;
  int short_cuts = 0;
  for (const std::string& id : load_edits(repo, edits)) {
    // Each diff deletes as many lines as it adds.
    const int shortest = 2 * std::stoi(repo.git({"show", "--format=", "--numstat", "--minimal", id}));
    const int usual = 2 * std::stoi(repo.git({"show", "--format=", "--numstat", id}));
    if (shortest > 2 * xdiff::exact_steps) {
      short_cuts += usual > shortest ? 1 : 0;
      continue;
    }
    CHECK(usual == shortest);
    near_the_limit += shortest > 2 * xdiff::exact_steps - 40 ? 1 : 0;
  }
  CHECK(near_the_limit > 1);
  // So a git that took its short cuts sooner would be noticed.
  CHECK(short_cuts > 0);
}

TEST_CASE("log -G leaves a diff to git that is too long to be sure of") {
  std::vector<std::string> lines = lines_of("needle\n" + filler("a", 700));
  const std::string before = lines_joined(lines);
  std::ranges::reverse(lines);
  CHECK(shows_needle({{before, lines_joined(lines)}}) == std::vector{true});
}

}  // namespace
}  // namespace stoa::test
