#include "tests/support/scratch_repo.hpp"

#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace stoa::test {
namespace fs = std::filesystem;
namespace {

Environment clean_environment(const fs::path& home) {
  Environment environment{{"PATH", required_variable("PATH")},
                          {"HOME", home},
                          {"LC_ALL", "C.UTF-8"},
                          {"TERM", "xterm"},
                          {"PAGER", "cat"},
                          {"GIT_CONFIG_NOSYSTEM", "1"},
                          {"GIT_CEILING_DIRECTORIES", home.parent_path()},
                          {"GIT_AUTHOR_NAME", "Author One"},
                          {"GIT_COMMITTER_NAME", "Author One"},
                          {"GIT_AUTHOR_EMAIL", "one@example.org"},
                          {"GIT_COMMITTER_EMAIL", "one@example.org"}};
  for (const char* name : {"ASAN_OPTIONS", "UBSAN_OPTIONS", "LSAN_OPTIONS", "TSAN_OPTIONS"}) {
    if (const char* value = std::getenv(name)) environment[name] = value;
  }
  return environment;
}

std::string quoted_for_import(const std::string& path) {
  std::string text = "\"";
  for (const char byte : path) {
    if (byte == '"' || byte == '\\' || byte == '\n') text += '\\';
    text += byte == '\n' ? 'n' : byte;
  }
  return text + '"';
}

}  // namespace

TemporaryFolder::TemporaryFolder() {
  std::string pattern = fs::canonical(fs::temp_directory_path()) / "stoa-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

ScratchRepo::ScratchRepo(const Arguments& init_options)
    : ScratchRepo(std::make_shared<TemporaryFolder>(), "repo", init_options) {}

ScratchRepo::ScratchRepo(std::shared_ptr<TemporaryFolder> home, const std::string& name,
                         const Arguments& init_options)
    : home_(std::move(home)), path_(home_->path() / name), environment_(clean_environment(home_->path())) {
  if (fs::create_directories(path_)) git(joined({"init", "-q", "--template=", "-b", "main"}, init_options));
}

ScratchRepo ScratchRepo::beside(const std::string& name, const Arguments& init_options) const {
  return {home_, name, init_options};
}

ScratchRepo ScratchRepo::clone(const std::string& name, const Arguments& options) {
  git({"config", "uploadpack.allowFilter", "true"});
  git(joined(joined({"clone", "-q"}, options), {"file://" + path_.string(), home() / name}));
  return beside(name);
}

std::string ScratchRepo::git(const Arguments& arguments, const std::string& input) {
  clock_ += 60;
  const std::string date = std::to_string(clock_) + " +0000";
  Outcome outcome =
      run(joined({"git"}, arguments),
          {.input = input, .environment = {{"GIT_AUTHOR_DATE", date}, {"GIT_COMMITTER_DATE", date}}});
  if (outcome.status != 0) throw std::runtime_error("git " + arguments.at(0) + ": " + outcome.errors);
  if (outcome.output.ends_with('\n')) outcome.output.pop_back();
  return std::move(outcome.output);
}

void ScratchRepo::write(const Files& files) const {
  for (const auto& [name, content] : files) {
    if (content) {
      write_file(path_ / name, *content);
    } else {
      fs::remove(path_ / name);
    }
  }
}

std::string ScratchRepo::commit(const Files& files, const Arguments& options) {
  write(files);
  git({"add", "-A"});
  git(joined({"-c", "maintenance.auto=false", "commit", "-q", "--allow-empty", "-m", "change"}, options));
  return git({"rev-parse", "HEAD"});
}

std::vector<std::string> ScratchRepo::load(const PlannedHistory& history) {
  std::ostringstream stream;
  std::size_t mark = 0;
  for (const PlannedCommit& planned : history) {
    clock_ += 60;
    stream << "reset refs/heads/" << planned.branch << "\ncommit refs/heads/" << planned.branch
           << "\nmark :" << ++mark << "\ncommitter Author One <one@example.org> " << clock_
           << " +0000\ndata 7\nchange\n";
    for (std::size_t k = 0; k < planned.parents.size(); ++k) {
      stream << (k == 0 ? "from :" : "merge :") << planned.parents[k] + 1 << '\n';
    }
    for (const auto& [name, content] : planned.files) {
      stream << (content ? "M 100644 inline " : "D ") << quoted_for_import(name) << '\n';
      if (content) stream << "data " << content->size() << '\n' << *content << '\n';
    }
    stream << "\nget-mark :" << mark << '\n';
  }
  return lines_of(git({"fast-import", "--quiet"}, stream.str()));
}

Launch ScratchRepo::completed(Launch launch) const {
  launch.folder = path_ / launch.folder;
  launch.environment.insert(environment_.begin(), environment_.end());
  return launch;
}

Outcome ScratchRepo::run(const Arguments& command, const Launch& launch) const {
  return test::run(command, completed(launch));
}

Outcome ScratchRepo::stoa(const Arguments& arguments, const Launch& launch) const {
  return start_stoa(arguments, launch).wait();
}

Process ScratchRepo::start_stoa(const Arguments& arguments, const Launch& launch) const {
  return {joined({fs::absolute(required_variable("STOA"))}, arguments), completed(launch)};
}

void wrap_git(ScratchRepo& repo, const std::string& script) {
  const std::filesystem::path wrapper = repo.home() / "bin/git";
  write_file(wrapper, "#!/bin/sh\nPATH=${PATH#*:}\n" + script + '\n');
  std::filesystem::permissions(wrapper, std::filesystem::perms::owner_all);
  repo.environment()["PATH"] = wrapper.parent_path().string() + ":" + repo.environment()["PATH"];
}

std::string read_file(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

void write_file(const fs::path& path, std::string_view content) {
  fs::create_directories(path.parent_path());
  std::ofstream file(path, std::ios::binary);
  if (!(file << content << std::flush)) throw std::runtime_error("cannot write " + path.string());
}

std::vector<std::string> lines_of(std::string_view text, char terminator) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    lines.emplace_back(text.substr(0, text.find(terminator)));
    text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
  }
  return lines;
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

Arguments joined(Arguments first, const Arguments& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::string filler(const std::string& tag, int lines) {
  std::ostringstream text;
  for (int k = 0; k < lines; ++k)
    text << "int " << tag << '_' << k << " = make_" << tag << '(' << k * 613 % 997 << ");\n";
  return text.str();
}

}  // namespace stoa::test
