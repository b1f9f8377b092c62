#include <set>

#include "tests/cli/checks.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {
namespace {

namespace fs = std::filesystem;

/// Validates each line against the schema, made strict so that a field that it does not describe fails too.
Outcome validate(const ScratchRepo& repo, const std::string& json_lines) {
  std::string schema =
      read_file(fs::path(required_variable("STOA_SOURCE")) / "cli/schema/records.schema.json");
  for (std::size_t at = schema.rfind("\"required\""); at != std::string::npos;
       at = schema.rfind("\"required\"", at - 1)) {
    schema.insert(at, "\"additionalProperties\": false, ");
  }
  write_file(repo.home() / "schema.json", schema);
  Arguments command{fs::exists("/usr/bin/jsonschema") ? "/usr/bin/jsonschema" : "jsonschema"};
  for (const std::string& line : lines_of(json_lines)) {
    command.insert(command.end(), {"-i", repo.home() / (std::to_string(command.size()) + ".json")});
    write_file(command.back(), line);
  }
  return repo.run(joined(command, {repo.home() / "schema.json"}));
}

TEST_CASE("the records of every command fit the schema") {
  ScratchRepo repo;
  repo.commit({{"a", filler("a", 3) + "needle\n"}, {"\xff.c", "\"needle\"\t\\\n"}});
  repo.commit({{"a", filler("a", 3)}}, {"-m", "PR-URL: https://github.com/example/shop/pull/7"});
  repo.git({"remote", "add", "origin", "git@github.com:example/shop.git"});
  std::string all;
  for (const Arguments& arguments :
       std::vector<Arguments>{{"status"},
                              {"verify"},
                              {"index", "--progress"},
                              {"verify"},
                              {"gc"},
                              {"grep", "needle"},
                              {"grep", "-C1", "--fuzzy=1", "\"neele\"\t"},
                              {"grep", "--spans", "-B1", "needle"},
                              {"grep", "--story", "-B1", "needle"},
                              {"grep", "--refs", "needle"},
                              {"grep", "--trend", "needle"},
                              {"grep", "-o", "needle", "--repo", ".", "--repo", "absent", "--progress"},
                              {"files"},
                              {"story", "a:1"},
                              {"story", "-p", "--why", "a:1,2"},
                              {"blame", "a"},
                              {"blame", "--authors"},
                              {"trace", "--lines", "a"},
                              {"trace", "a"}}) {
    all += repo.stoa(joined(arguments, {"--json"})).output;
  }
  std::set<std::string> types;
  for (const Record& record : records_in(all)) types.insert(record.text("type"));
  CHECK(types == std::set<std::string>{"author", "blame", "commit", "count", "error", "file", "match",
                                       "origin", "overview", "progress", "ref", "span", "status", "story",
                                       "stretch", "summary"});

  const Outcome verdict = validate(repo, all);
  CHECK_MESSAGE(verdict.status == 0, verdict.errors);
  CHECK(validate(repo, R"({"type":"progress","phase":"blobs","done":1,"other":2})").status == 1);
}

TEST_CASE("records say what rows say, and more") {
  ScratchRepo repo;
  const std::string old =
      repo.commit({{"a", "one\né \"pin\"\nthree\n"}}, {"--date=2024-02-29T23:05:09-03:30"});
  const std::string head = repo.commit({{"a", "one\n"}, {"\xff\xfe.c", "pin"}});

  const std::vector<Record> records = records_in(output_of(repo, {"grep", "--json", "-C1", "pin"}));
  REQUIRE(records.size() == 5);
  CHECK(records[0].text("commit") == head);
  CHECK(records[1].text("path") == "\uFFFD\uFFFD.c");
  CHECK(records[1].text("path_base64") == "//4uYw==");
  CHECK(records[2].text("date") == "2024-02-29T23:05:09-03:30");
  CHECK(records[2].text("email") == "one@example.org");
  const Record& match = records[3];
  CHECK(match.text("commit") == old);
  CHECK(match.text("blob") == repo.git({"rev-parse", "HEAD~:a"}));
  CHECK(match.text("text") == "é \"pin\"");
  CHECK(match.text("text_match") == "[4,7]");
  CHECK(match.number("text_offset") == 4);
  CHECK(match.number("column") == 5);
  CHECK(match.text("before") + match.text("after") == R"(["one"]["three"])");
  CHECK_FALSE(match.has("path_base64"));
  CHECK(records[4].number("commits") == 2);

  const std::vector<Record> spans =
      records_in(output_of(repo, {"grep", "--json", "--spans", "é"}, plain_terminal()));
  REQUIRE(spans.size() == 4);
  CHECK(spans[2].list("added") == Arguments{spans[0].text("commit")});
  CHECK(spans[2].list("removed") == Arguments{spans[1].text("commit")});
  CHECK(spans[2].text("newest.commit") == old);

  for (const char* form : {"--each", "--spans"}) {
    for (const std::size_t limit : {0, 1, 2}) {
      const Outcome outcome = repo.stoa({"grep", "--json", form, "--limit", std::to_string(limit), "pin"});
      CHECK(only_record(outcome.output, "summary").number("matches") == limit);
      CHECK(only_record(outcome.output, "summary").flag("truncated") == (limit < 2));
    }
  }
}

TEST_CASE("an error is a record with a stable code") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n"}});
  const auto code_of = [&](const Arguments& arguments, const Launch& launch = {}) {
    const Outcome outcome = repo.stoa(joined(arguments, {"--json"}), launch);
    const std::vector<Record> records = records_in(outcome.output);
    CHECK(outcome.status == 2);
    REQUIRE(records.size() == 1);
    CHECK_HAS(outcome.errors, lines_of(records[0].text("message")).at(0));
    return records[0].text("code");
  };
  CHECK(code_of({"grep", "--no-update", "needle"}) == "no_index");
  CHECK(code_of({"grep", "--mistake", "needle"}) == "usage");
  CHECK(code_of({"gerp", "needle"}) == "usage");
  CHECK(code_of({"grep", "-l", "needle"}) == "usage");
  CHECK(code_of({"grep", "-E", "("}) == "bad_pattern");
  CHECK(code_of({"grep", "needle", "nowhere"}) == "bad_revision");
  CHECK(code_of({"grep", "-f", "absent"}) == "io");
  CHECK(code_of({"grep", "--snippet-file", "/dev/zero"}) == "limit");
  CHECK(code_of({"status"}, {.folder = ".."}) == "no_repository");
  CHECK_HAS(complaint_of(repo, {"grep", "--mistake", "-e", "--json"}), "--mistake");
}

}  // namespace
}  // namespace stoa::test
