// What the commands say about the index. Whether it stays exact is tested with the git bridge.
#include "tests/cli/checks.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {
namespace {

TEST_CASE("index, status, verify and gc report on the index") {
  ScratchRepo repo;
  repo.commit({{"a", filler("a", 100)}, {"logo", std::string(3, '\0')}});
  CHECK_HAS(output_of(repo, {"status"}), "no index yet");
  CHECK_HAS(complaint_of(repo, {"verify"}), "git stoa index");
  CHECK_HAS(complaint_of(repo, {"grep", "--no-update", "x"}), "git stoa index");

  const std::string summary = output_of(repo, {"index"});
  CHECK(summary.starts_with("Added 1 commit to the index in "));
  CHECK_HAS(summary, "1 commit and 1 file version (2.4 kB of text)");
  CHECK_HAS(output_of(repo, {"index"}), "is up to date");
  CHECK_HAS(output_of(repo, {"status"}), "Not searched   1 binary\n");
  CHECK_HAS(output_of(repo, {"verify"}), "The index is sound.");

  repo.commit({{"b", "needle\n"}});
  CHECK_HAS(output_of(repo, {"status"}), "Up to date     no");
  const Outcome stale = repo.stoa({"grep", "--no-update", "--json", "needle"});
  CHECK(stale.status == 1);
  CHECK_HAS(stale.errors, "behind");
  CHECK_FALSE(only_record(stale.output, "summary").flag("up_to_date"));

  CHECK(only_record(output_of(repo, {"index", "--json", "--threads=1"}), "status").number("commits_added") ==
        1);
  CHECK(only_record(output_of(repo, {"gc", "--json"}), "status").number("commits") == 2);
  CHECK(output_of(repo, {"index", "-q", "--rebuild"}) == "");

  repo.git({"config", "stoa.maxFileSize", "1k"});
  CHECK(repo.stoa({"grep", "needle"}).errors ==
        "git-stoa: not searched: 1 file version over stoa.maxFileSize\n");
}

TEST_CASE("progress comes before the answer, and leaves no trace") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n"}});
  const std::vector<Record> records = records_in(output_of(repo, {"grep", "--json", "--progress", "needle"}));
  CHECK(records.front().text("type") == "progress");
  CHECK(records.back().text("type") == "summary");

  const std::string screen = output_of(repo, {"index", "--rebuild", "--progress"},
                                       {.terminal_columns = 30, .errors_to_output = true});
  const std::vector<std::string> frames = lines_of(screen, '\r');
  REQUIRE(frames.size() > 2);
  for (std::size_t k = 0; k + 1 < frames.size(); ++k) CHECK(frames[k].size() < 30);
  CHECK(frames[frames.size() - 2].find_first_not_of(' ') == std::string::npos);
  CHECK(frames.back().starts_with("Built"));
}

TEST_CASE("a search mends a damaged index, or says how to") {
  ScratchRepo repo;
  std::string text;
  for (int k = 0; k < 40; ++k) text += filler('t' + std::to_string(k * k), 100);
  repo.commit({{"a", text}});
  const Arguments search{"grep", "-c", "-E", "[0-9]"};
  const std::string answer = output_of(repo, search);

  std::filesystem::path largest;
  for (const auto& entry : std::filesystem::directory_iterator(repo.path() / ".git/stoa")) {
    if (largest.empty() || entry.file_size() > file_size(largest)) largest = entry.path();
  }
  std::string bytes = read_file(largest);
  for (std::size_t at = bytes.size() / 8; at < bytes.size() * 7 / 8; at += 64) bytes[at] ^= 1;
  std::filesystem::remove(largest);
  write_file(largest, bytes);

  CHECK_HAS(complaint_of(repo, {"verify"}), "git stoa index --rebuild");
  CHECK_HAS(complaint_of(repo, joined(search, {"--no-update"})), "git stoa index --rebuild");
  const Outcome mended = repo.stoa(search);
  CHECK(mended.output == answer);
  CHECK_HAS(mended.errors, "damaged");
  CHECK_HAS(output_of(repo, {"verify"}), "sound");
}

}  // namespace
}  // namespace stoa::test
