#include "tests/gitbridge/checks.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include <doctest/doctest.h>

#include "base/system.hpp"

namespace stoa::test {
namespace {

void set_environment(const Environment& environment) {
  while (const char* entry = *system::environment())
    ::unsetenv(std::string(entry, std::strcspn(entry, "=")).c_str());
  for (const auto& [name, value] : environment) ::setenv(name.c_str(), value.c_str(), 1);
}

}  // namespace

std::size_t rows_agree(const ScratchRepo& repo, const std::string& snippet, const Launch& launch) {
  const Rows got = grep_rows(repo, {"-e", snippet}, launch);
  CAPTURE(snippet);
  CHECK(difference(got, Oracle(repo).rows(snippet)) == "");
  return got.size();
}

Record status_of(const ScratchRepo& repo) {
  return only_record(repo.stoa({"status", "--json"}).output, "status");
}

Record summary_of(const ScratchRepo& repo, const Arguments& arguments) {
  return only_record(repo.stoa(joined({"grep", "--json"}, arguments)).output, "summary");
}

std::string refusal_of(const ScratchRepo& repo, const Arguments& arguments, const Launch& launch) {
  const Outcome outcome = repo.stoa(arguments, launch);
  CHECK(outcome.status == 2);
  return outcome.errors;
}

std::vector<std::filesystem::path> index_files(const ScratchRepo& repo) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(repo.path() / ".git/stoa")) {
    if (entry.file_size() > 0) files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::string store_object(ScratchRepo& repo, const std::string& type, const std::string& bytes) {
  return repo.git({"hash-object", "-w", "--literally", "--stdin", "-t", type}, bytes);
}

std::string tree_entry(const std::string& mode, const std::string& name, const std::string& id) {
  return mode + ' ' + name + '\0' + std::string(git::ObjectId::from_hex(id).value().bytes());
}

Inside::Inside(ScratchRepo& repo) : folder_(std::filesystem::current_path()) {
  for (char** entry = system::environment(); *entry != nullptr; ++entry) {
    const std::string text = *entry;
    environment_[text.substr(0, text.find('='))] = text.substr(text.find('=') + 1);
  }
  set_environment(repo.environment());
  std::filesystem::current_path(repo.path());
}

Inside::~Inside() {
  set_environment(environment_);
  std::error_code unused;
  std::filesystem::current_path(folder_, unused);
}

git::ScopedSnapshot everything_in(const git::RepositoryIndex& index) {
  return {index.repository(), index.snapshot(),
          git::resolve({}, index.repository(), index.snapshot().history)};
}

std::vector<std::string> shown(const ScratchRepo& repo, const Arguments& arguments) {
  std::vector<std::string> lines;
  for (const Record& match : records_in(repo.stoa(joined({"grep", "--json"}, arguments)).output, "match")) {
    lines.push_back(match.path() + ' ' + match.text("offset") + '+' + match.text("length") + ' ' +
                    match.text("line") + ':' + match.text("column") + ' ' + match.text("text"));
  }
  return lines;
}

Rows rows_from(git::RepositoryIndex& index, const std::string& snippet, const git::RowBudget& budget) {
  struct Collector : git::RowSink {
    bool take(git::CommitId commit, git::FileMatches& file) override {
      for (const git::Occurrence& found : file.occurrences) {
        rows.push_back({index->name_of(commit).hex(), file.path, found.offset, found.length, found.line});
      }
      return true;
    }
    const git::RepositoryIndex* index = nullptr;
    Rows rows;
  } collector;
  collector.index = &index;
  const git::Query query{.pattern = {.snippets = {snippet}}};
  const std::unique_ptr<Matcher> matcher = compile(query.pattern);
  const git::ScopedSnapshot scoped = everything_in(index);
  git::BlobSearch search(scoped, query, *matcher);
  git::stream_rows(scoped, search, collector, budget);
  return collector.rows;
}

Rows sorted(Rows rows) {
  std::sort(rows.begin(), rows.end());
  return rows;
}

}  // namespace stoa::test
