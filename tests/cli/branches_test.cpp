// Who added or removed a line, where that depends on the shape of the history or on the part that is asked
// for.
#include <optional>

#include "tests/cli/numbered_history.hpp"

namespace stoa::test {

namespace {

std::string binary_content() { return {'\0', '\n'}; }

/// Returns "COMMIT PATH" for each row of "needle" under --added or --removed.
Answers changes_in(const NumberedHistory& history, const Arguments& options) {
  return history.ask(joined({"grep", "needle"}, options), "match", {"commit", "path"});
}

/// Returns "COMMIT MATCHES FILES" for each step in the trend of "needle".
Answers trend_in(const NumberedHistory& history, const Arguments& scope) {
  return history.ask(joined({"grep", "--trend", "needle"}, scope), "count", {"commit", "matches", "files"});
}

/// Returns "[ADDERS] [REMOVERS]" for each span of "needle".
Answers spans_in(const NumberedHistory& history, const Arguments& scope) {
  return history.ask(joined({"grep", "--spans", "needle"}, scope), "span", {"added", "removed"});
}

TEST_CASE(
    "in a range, a span names an earlier commit that added it, and a trend has only the range's steps") {
  const NumberedHistory history({{"main", {}, {{"a", "needle\n"}}},
                                 {"main", {0}, {{"b", "x\n"}}},
                                 {"main", {1}, {{"a", "needle\nneedle\n"}}}});
  CHECK(spans_in(history, {"main^!"}) == Answers{"[0] []"});
  CHECK(trend_in(history, {"main^!"}) == Answers{"2 2 1"});
}

TEST_CASE("a merge that only has the shape of a stash removes what it drops from its third parent") {
  const NumberedHistory history({{"main", {}, {{"a", "x\n"}}},
                                 {"side", {0}, {{"b", "x\n"}}},
                                 {"root", {}, {{"c", "needle\n"}}},
                                 {"main", {0, 1, 2}, {{"b", "x\n"}}}});
  CHECK(spans_in(history, {}) == Answers{"[2] [3]"});
  CHECK(changes_in(history, {"--removed"}) == Answers{"3 c"});
}

TEST_CASE("a merge with two bases is not blamed for the removal of what either base added") {
  const NumberedHistory history({{"main", {}, {{"a", "x\n"}}},
                                 {"main", {0}, {{"b", "needle\n"}}},
                                 {"side", {0}, {{"c", "needle\n"}}},
                                 {"main", {1, 2}, {{"c", "needle\n"}}},
                                 {"side", {2, 1}, {{"b", "needle\n"}}},
                                 {"main", {3}, {{"b", ""}, {"c", ""}}},
                                 {"main", {5, 4}, {}}});
  CHECK(changes_in(history, {"--removed"}) == Answers{"5 b", "5 c"});
}

TEST_CASE("an octopus is not blamed for the removal of what two of its later parents once shared") {
  const NumberedHistory history({{"main", {}, {{"a", "x\n"}}},
                                 {"one", {0}, {{"b", "needle\n"}}},
                                 {"two", {1}, {{"c", "x\n"}}},
                                 {"one", {1}, {{"b", ""}}},
                                 {"main", {0, 3, 2}, {{"b", ""}, {"c", "x\n"}}}});
  CHECK(changes_in(history, {"--removed"}) == Answers{"3 b"});
}

TEST_CASE("where a side or the base was not searched, a merge adds what is new and removes nothing") {
  const auto merge_of = [](const std::string& base, const std::string& ours, const std::string& theirs,
                           const std::string& merged) {
    return NumberedHistory({{"main", {}, {{"a", base}}},
                            {"main", {0}, {{"a", ours}}},
                            {"side", {0}, {{"a", theirs}}},
                            {"main", {1, 2}, {{"a", merged}}}});
  };
  CHECK(changes_in(merge_of("x\n", "y\n", binary_content(), "needle\n"), {"--added"}) == Answers{"3 a"});
  CHECK(changes_in(merge_of("needle\n", "needle\ny\n", binary_content(), "y\n"), {"--removed"}) == Answers());
  CHECK(changes_in(merge_of(binary_content(), "needle\n", "y\n", "y\n"), {"--removed"}) == Answers());
}

TEST_CASE("a version that was not searched counts as the one before it, on each of its own branches") {
  const NumberedHistory history({{"main", {}, {{"a", "needle\n"}}},
                                 {"main", {0}, {{"a", binary_content()}}},
                                 {"beside", {0}, {{"a", "needle\nneedle too\n"}}},
                                 {"one", {1}, {{"a", "needle\none\n"}}},
                                 {"two", {1}, {{"a", "needle\ntwo\n"}}},
                                 {"main", {1}, {{"b", "needle\n"}}},
                                 {"main", {5}, {{"a", std::nullopt}, {"c", binary_content()}}}});
  CHECK(changes_in(history, {"--added"}) == Answers{"5 b", "2 a", "0 a"});
  CHECK(trend_in(history, {"beside"}) == Answers{"0 1 1", "2 2 1"});
  CHECK(trend_in(history, {"main"}) == Answers{"0 1 1", "5 2 2"});
  CHECK(trend_in(history, {"main", "--", "a"}) == Answers{"0 1 1", "6 0 0"});
}

TEST_CASE("with -a, a commit removes a line that only its parent's binary version has") {
  const NumberedHistory history(
      {{"main", {}, {{"a", binary_content() + "needle\n"}}}, {"main", {0}, {{"a", binary_content()}}}});
  CHECK(changes_in(history, {"-a", "--removed", "main^!"}) == Answers{"1 a"});
}

TEST_CASE("a removal leads to HEAD through any number of merges, and goes before a newer one that does not") {
  const NumberedHistory history({{"main", {}, {{"a", "needle\n"}}},
                                 {"fix", {0}, {{"a", ""}}},
                                 {"next", {0, 1}, {{"a", ""}}},
                                 {"main", {0, 2}, {{"a", ""}}},
                                 {"unmerged", {0}, {{"a", std::nullopt}}}});
  const Arguments stories = {"grep", "--story", "needle"};
  CHECK(history.ask(stories, "overview", {"last_removal"}) == Answers{"1"});
  CHECK(history.ask(stories, "story",
                    {"events.1.commit", "events.1.leads_to_head", "events.2.commit",
                     "events.2.leads_to_head"}) == Answers{"1 true 4 false"});
}

TEST_CASE("a line that two branches add has its own branch's story, and the older birth once they merge") {
  const std::string line = "a line that is long enough to be traced to its origin\n";
  const NumberedHistory apart(
      {{"main", {}, {{"a", "x\n"}}}, {"main", {0}, {{"b", line}}}, {"side", {0}, {{"b", line}}}});
  CHECK(apart.ask({"story", "b:1", "side"}, "story", {"events.0.commit"}) == Answers{"2"});

  const std::string edited = "a line that is long enough to be traced back to its origin\n";
  const NumberedHistory merged({{"main", {}, {{"a", "x\n"}}},
                                {"main", {0}, {{"b", line}}},
                                {"side", {0}, {{"b", line}}},
                                {"main", {1, 2}, {}},
                                {"main", {3}, {{"b", edited}}}});
  CHECK(merged.ask({"trace", "--lines", "-"}, "origin", {"commit"}, {.input = edited}) == Answers{"1"});
}

}  // namespace

}  // namespace stoa::test
